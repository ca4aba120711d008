import { expect, test } from 'vitest';
import { ask, start, startIn } from './clients.mjs';

const KINDS = ['', 'text', 'read', 'write'];
const linesOf = (places) => places?.map(({ range, kind }) => `${range.start.line + 1}${kind ? ` ${KINDS[kind]}` : ''}`);

test.each([
  [
    "open LOG, '>a';\nprint LOG 1;\nclose LOG;\nopen LOG, 'a';\n<LO‸G>;\nclose LOG;",
    ['4'],
    ['4 text', '5 read', '6 text'],
  ],
  [
    "open my $fh, '+<', 'a';\n<$fh>;\nprint {$fh‸} 1;\n$fh->close;\n{ my $fh = 1 }",
    ['1'],
    ['1 text', '2 read', '3 write', '4 text'],
  ],
  ["if ($x) { open F, 'a' }\nelse { open F, 'b' }\n<‸F>;", ['1', '2'], ['1 text', '2 text', '3 read']],
  ["sub note { print L‸OG @_ }\nopen LOG, '>a';", ['2'], ['1 write', '2 text']],
  ["my $f‸h = IO::File->new('a');\n$fh->getline;", ['1'], ['1 text', '2 read']],
  ["opendir my $dh, '.';\nreaddir $d‸h;\nclosedir $dh;", ['1'], ['1 text', '2 read', '3 text']],
  ["open $h{in}, '<', 'a';\nreadline $h{i‸n};", ['1'], ['1 text', '2 read']],
  ['open F, $path;\nprint $pa‸th;', undefined, undefined],
])('opens and uses of a handle: %s', async (marked, opens, uses) => {
  const server = await start();
  expect(linesOf(await ask(server, 'definition', marked))).toEqual(opens);
  expect(linesOf(await ask(server, 'documentHighlight', marked))).toEqual(uses);
});

test('the open of a handle may be in a library', async () => {
  const library = "\nopen LOG, '>', 'a' or die;\nsub reader { open my $fh, '<', 'b' or die; $fh }\n1;\n";
  const server = await startIn({ 'common.pl': library });
  const opensOf = (code, name) => ask(server, 'definition', `require './common.pl';\n${code}`, server.uriOf(name));
  const at = (line) => [{ uri: server.uriOf('common.pl'), range: { start: { line } } }];
  expect(await opensOf('sub note { print L‸OG @_ }', 'a.pl')).toMatchObject(at(1));
  expect(await opensOf('my $in = reader();\n<$i‸n>;', 'b.pl')).toMatchObject(at(2));
});
