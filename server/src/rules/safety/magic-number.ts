import { upTo } from '../../model/surroundings';
import { constantsFor } from '../../reference/constants';
import { fixOf, replace, safely } from '../editing/edits';
import { addImports } from '../editing/imports';
import type { Rule } from '../rule';

export const magicNumber: Rule = {
  id: 'magic-number',
  level: 'hint',
  summary: 'A lock or the flags of `sysopen` are given as a number.',
  why: 'Few readers know that 2 is `LOCK_EX` and 8 is `LOCK_UN`. The numbers for `sysopen` even differ from system to system.',
  bad: 'flock $fh, 2 or die "Cannot lock: $!";',
  good: 'use Fcntl \':flock\';\nflock $fh, LOCK_EX or die "Cannot lock: $!";',
  fix: 'Writes the constants, and imports them. Safe for `flock`; unsafe for `sysopen`, where it takes the numbers of Linux.',
  *check(model) {
    for (const call of model.callsTo('flock', 'sysopen')) {
      for (const { parameter, node, value } of call.args) {
        if (parameter !== 'OPERATION' && parameter !== 'FLAGS') continue;
        if (value.number === undefined || !/^\d[\dx\s|+a-f]*$/.test(model.source(node))) continue;
        const names = constantsFor(parameter, value.number)?.map(({ name }) => name);
        const code = names?.join(' | ');
        const isLock = parameter === 'OPERATION';
        yield {
          at: upTo(call.node, node),
          message: isLock
            ? `This number hides which lock is meant. Use ${code ?? 'the LOCK_ constants'} from Fcntl.`
            : `These flags differ from system to system. Use the constants from Fcntl${code ? `: on Linux, ${code}` : ''}.`,
          fix: () =>
            names && code
              ? safely(fixOf(`Use ${code}`, addImports(model, node.start, ...names), replace(node, code)), isLock)
              : undefined,
        };
      }
    }
  },
};
