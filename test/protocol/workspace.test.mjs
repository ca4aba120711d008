import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { comesTo, startIn } from './clients.mjs';

const UNCHECKED = "open my $in, '<', $path;\n";
const run = (server, name) => server.request('workspace/executeCommand', { command: `perlFileIO.server.${name}` });

function create(server, name, text) {
  writeFileSync(join(server.folder, name), text);
  return server.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: server.uriOf(name), type: 1 }] });
}

test('a new file costs its own check, and cleared findings stay away', async () => {
  const server = await startIn({ 'old.pl': UNCHECKED, 'lib/Old.pm': UNCHECKED });
  await run(server, 'checkWorkspace');
  server.received.length = 0;
  await create(server, 'lib/New.pm', UNCHECKED);
  await comesTo(server, server.uriOf('lib/New.pm'), 'unchecked-open');

  await run(server, 'clearWorkspace');
  await create(server, 'later.pl', UNCHECKED);
  await run(server, 'clearWorkspace');
  expect(server.received.map(({ params }) => [params.uri, params.diagnostics]).sort()).toEqual(
    ['lib/New.pm', 'lib/Old.pm', 'old.pl'].map((name) => [server.uriOf(name), []]),
  );
});

test('our client is told when a path of an open file comes to lead nowhere', async () => {
  const server = await startIn({ 'a.txt': '' }, { initializationOptions: { isOwnClient: true } });
  const textDocument = { uri: server.uriOf('main.pl') };
  await server.open(textDocument.uri, "open my $in, '<', 'a.txt' or die $!;\n");
  await server.next('perlFileIO/linksChanged');
  rmSync(join(server.folder, 'a.txt'));
  await server.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: server.uriOf('a.txt'), type: 3 }] });
  await server.next('perlFileIO/linksChanged');
  expect(await server.request('textDocument/documentLink', { textDocument })).toEqual([]);
});

test('Modernize plans for a folder, and leaves a closed file alone that the editor would spoil', async () => {
  const old = 'open F, "<x" or die $!; # caf\xe9\n';
  const server = await startIn({ 'in/a.pl': old, 'in/latin.pl': Buffer.from(old, 'latin1'), 'out.pl': old });
  expect(await server.request('perlFileIO/planModernizing', { folders: [server.uriOf('in')] })).toMatchObject([
    { uri: server.uriOf('in/a.pl'), after: `open my $fh, '<', "x" or die $!; # caf\xe9\n` },
    { uri: server.uriOf('in/latin.pl'), edits: [], skipped: expect.stringContaining('not in UTF-8') },
  ]);
});

test.each([
  ['print L‸OG 1;', 'Opened on line 3 of `lib.pl` for appending', 2],
  ['our $FH; print $F‸H 1;', 'Opened on line 2 of `lib.pl` for writing', 1],
  ['sub note { print $F‸H 1 }', 'Opened on line 2 of `lib.pl`', 1],
  ['later(); print O‸UT 1;', 'Opened on line 4 of `lib.pl` for writing', 3],
])('a handle that a library opens leads there: %s', async (marked, said, line) => {
  const library =
    "our $FH;\nopen $FH, '>', 'a' or die;\nopen LOG, '>>', 'b' or die;\nsub later { open OUT, '>', 'c' or die }\n1;\n";
  const server = await startIn({ 'lib.pl': library });
  const request = {
    textDocument: { uri: server.uriOf('main.pl') },
    position: { line: 1, character: marked.indexOf('‸') },
  };
  await server.open(request.textDocument.uri, `require './lib.pl';\n${marked.replace('‸', '')}`);
  expect((await server.request('textDocument/hover', request)).contents.value).toContain(said);
  expect(await server.request('textDocument/definition', request)).toMatchObject([
    { uri: server.uriOf('lib.pl'), range: { start: { line } } },
  ]);
});

test('the problems of a configuration go with the last file that it applies to', async () => {
  const server = await startIn({ 'perl-file-io.json': '{ "rule": 1 }', 'a.pl': '1;\n' });
  const config = server.uriOf('perl-file-io.json');
  await run(server, 'checkWorkspace');
  expect(await server.published(config)).toHaveLength(1);
  rmSync(join(server.folder, 'a.pl'));
  await server.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: server.uriOf('a.pl'), type: 3 }] });
  expect(await server.published(config)).toEqual([]);
});
