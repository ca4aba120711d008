import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { parse } from '../../server/src/syntax/parse';

test.each(['{ a => 1 }', '{ # c\n a => 1 }', '{ a # c\n => 1 }', '{ ; a => 1 }'])(
  'at the start of a statement, %j is a hash only if it is one to perl',
  (code) => {
    const kind = execFileSync('perl', ['-e', `sub f { ${code} } print ref scalar f()`], { encoding: 'utf8' });
    expect(parse(code).root.statements[0].expression?.kind === 'anonymousHash').toBe(kind === 'HASH');
  },
);
