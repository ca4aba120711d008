// An answer that is late must not undo a newer one.
import { expect, test } from 'vitest';
import { actionsAt, codes, comesTo, FULL, start } from './clients.mjs';

const UNCHECKED = "open my $in, '<', $path;\n";

/** Holds the next request of a kind. Gives the function that answers it, once it has come. */
function holdNext(server, method, usualAnswer) {
  return new Promise((hasCome) => {
    server.connection.onRequest(method, () => {
      server.connection.onRequest(method, usualAnswer);
      return new Promise(hasCome);
    });
  });
}

/** What was published for a document and not yet taken, once the server has worked through all before. */
async function leftFor(server, uri) {
  await server.open('untitled:last', '');
  return server.received.filter(({ params }) => params.uri === uri && params.diagnostics);
}

test('settings that come late are neither shown nor used', async () => {
  const server = await start({ capabilities: FULL });
  const uri = 'untitled:a';
  await server.open(uri, UNCHECKED);
  const held = holdNext(server, 'workspace/configuration', () => [{ rules: { 'unchecked-open': 'off' } }]);
  server.notify('workspace/didChangeConfiguration', { settings: null });
  const answer = await held;
  const actions = actionsAt(server, uri, ['quickfix']);
  server.notify('workspace/didChangeConfiguration', { settings: null });
  expect(await server.published(uri)).toEqual([]);
  answer([{}]);
  expect(await actions).toEqual([]);
  expect(await leftFor(server, uri)).toEqual([]);
});

test('a closed file that is read late does not bring back its old findings', async () => {
  const uri = 'vfs://host/p/a.pl';
  const server = await start({
    capabilities: FULL,
    initializationOptions: { isOwnClient: true },
    workspaceFolders: [{ uri: 'vfs://host/p', name: 'p' }],
  });
  const bytesOf = (text) => [...Buffer.from(text)];
  server.connection.onRequest('perlFileIO/fileExists', () => false);
  server.connection.onRequest('perlFileIO/listFolder', () => [{ name: 'a.pl', kind: 'file' }]);
  server.connection.onRequest('perlFileIO/readFile', () => bytesOf(UNCHECKED));
  await server.request('workspace/executeCommand', { command: 'perlFileIO.server.checkWorkspace' });
  expect(codes(await server.published(uri))).toEqual(['unchecked-open']);

  const noteChange = () => server.notify('workspace/didChangeWatchedFiles', { changes: [{ uri, type: 2 }] });
  const held = holdNext(server, 'perlFileIO/readFile', () => bytesOf('1;'));
  noteChange();
  const answer = await held;
  noteChange();
  expect(await server.published(uri)).toEqual([]);
  answer(bytesOf(UNCHECKED));
  expect(await leftFor(server, uri)).toEqual([]);
});

test('in a large file an edited sub is judged at once, and its callers follow by themselves', async () => {
  const server = await start();
  const textWith = (body) =>
    `sub tidy {\n${body}\n}\n${'1;\n'.repeat(9)}sub go {\n$dir = '';\n$dir = <STDIN>;\ntidy();\nchdir $dir or die $!;\n}\n${'#\n'.repeat(80_000)}`;
  expect(codes(await server.open('untitled:large', textWith('print $dir; rename $a, $b;')))).toHaveLength(2);
  await server.change('untitled:large', 2, { text: textWith('$dir = 1; rename $a, $b;') });
  expect(codes(await server.published('untitled:large', 2))).toEqual(['unchecked-call', 'missing-chomp']);
  await comesTo(server, 'untitled:large', 'unchecked-call');
});
