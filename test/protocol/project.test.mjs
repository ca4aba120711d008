import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { actionsAt, ask, codes, comesTo, FULL, start, startIn } from './clients.mjs';

const SCRIPT = "require './common.pl';\nchdir ask() or die $!;\n";
const ASK = 'sub ask {\n    return scalar <STDIN>;\n}\n1;\n';
const CLEAN = "sub ask { '/' }\n1;\n";
const READS = "open my $in, '<', 'names.txt' or die $!;\nwhile (<$in>) { chomp; print if $_ eq 'a' }\n";

function changeOnDisk(server, name, type, content) {
  if (content === undefined) rmSync(join(server.folder, name), { recursive: true });
  else writeFileSync(join(server.folder, name), content);
  server.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: server.uriOf(name), type }] });
}

test('a script follows its library: unsaved, closed, changed, deleted and made again', async () => {
  const server = await startIn({ 'common.pl': ASK });
  const [script, library] = ['main.pl', 'common.pl'].map(server.uriOf);
  expect(await server.open(script, SCRIPT)).toEqual([]);
  const [{ relatedInformation }] = await comesTo(server, script, 'missing-chomp');
  expect(relatedInformation[0].location).toEqual({
    uri: library,
    range: { start: { line: 1, character: 18 }, end: { line: 1, character: 25 } },
  });

  await server.open(library, ASK);
  server.change(library, 2, { text: CLEAN });
  await comesTo(server, script);
  server.notify('textDocument/didClose', { textDocument: { uri: library } });
  await comesTo(server, script, 'missing-chomp');
  changeOnDisk(server, 'common.pl', 2, `\n${ASK}`);
  expect((await comesTo(server, script, 'missing-chomp'))[0].relatedInformation[0].location.range.start.line).toBe(2);
  changeOnDisk(server, 'common.pl', 3);
  await comesTo(server, script);
  changeOnDisk(server, 'common.pl', 1, ASK);
  await comesTo(server, script, 'missing-chomp');

  server.change(script, 2, { text: `\n${SCRIPT}` });
  expect(codes(await server.published(script, 2))).toEqual(['missing-chomp']);
});

test('closed files that were checked follow their library and their data, and the others are left alone', async () => {
  const others = { 'own.pl': 'sub own { <STDIN> }\n1;\n', 'other.pl': "require './own.pl';\nchdir own() or die $!;\n" };
  const server = await startIn({ ...others, 'common.pl': ASK, 'main.pl': SCRIPT, 'read.pl': READS });
  const [script, reader, other] = ['main.pl', 'read.pl', 'other.pl'].map(server.uriOf);
  await server.request('workspace/executeCommand', { command: 'perlFileIO.server.checkWorkspace' });
  await comesTo(server, other, 'missing-chomp');
  await comesTo(server, script, 'missing-chomp');
  changeOnDisk(server, 'common.pl', 2, CLEAN);
  await comesTo(server, script);
  changeOnDisk(server, 'common.pl', 2, ASK);
  await comesTo(server, script, 'missing-chomp');
  changeOnDisk(server, 'names.txt', 1, 'a\r\n');
  await comesTo(server, reader, 'crlf-data');
  expect(server.received.filter(({ params }) => params.uri === other)).toEqual([]);
});

test('first diagnostics do not wait for a file system that never answers', async () => {
  const server = await start({ capabilities: FULL, initializationOptions: { isOwnClient: true } });
  server.connection.onRequest('perlFileIO/fileExists', () => false);
  server.connection.onRequest('perlFileIO/listFolder', () => new Promise(() => {}));
  expect(codes(await server.open('slow://host/main.pl', `${SCRIPT}open my $in, '<', 'a';\n`))).toEqual([
    'unchecked-open',
  ]);
});

test('a client that watches no files sees a changed library at its next save', async () => {
  const server = await startIn({ 'common.pl': CLEAN }, { capabilities: {} });
  const uri = server.uriOf('main.pl');
  await server.open(uri, SCRIPT);
  await actionsAt(server, uri);
  writeFileSync(join(server.folder, 'common.pl'), ASK);
  server.notify('textDocument/didSave', { textDocument: { uri } });
  expect(await comesTo(server, uri, 'missing-chomp')).toHaveLength(1);
});

test('the light bulb of a library does not rename a handle that a script uses', async () => {
  const library = "open LOG, '>', 'out' or die $!;\nprint LOG '';\n1;\n";
  const titlesAmong = async (script) => {
    const server = await startIn({ 'log.pl': library, 'main.pl': script });
    await server.open(server.uriOf('log.pl'), library);
    return (await actionsAt(server, server.uriOf('log.pl'))).map(({ title }) => title).join();
  };
  expect(await titlesAmong("require './log.pl';\n")).toContain('lexical handle');
  expect(await titlesAmong("require './log.pl';\nprint LOG 'x';\n")).not.toContain('lexical handle');
});

test('findings about data follow the file', async () => {
  const server = await startIn({ 'Names.txt': 'a\n' });
  const uri = server.uriOf('main.pl');
  await server.open(uri, READS);
  await comesTo(server, uri, 'misspelled-path');
  changeOnDisk(server, 'names.txt', 1, 'a\r\n');
  await comesTo(server, uri, 'crlf-data');
  changeOnDisk(server, 'names.txt', 2, '\ufeffa\n');
  await comesTo(server, uri, 'bom-data');
  changeOnDisk(server, 'names.txt', 2, 'a\n');
  expect(await comesTo(server, uri)).toEqual([]);
});

test('a path that exists is a link, unless the setting is off', async () => {
  const text = "my $p = 'd/a.txt';\nopen F, $p; open G, '>> d/a.txt'; open H, 'none.txt';";
  const linksWith = async (settings) => {
    const server = await startIn({ 'd/a.txt': '' }, { settings: () => settings });
    await server.open(server.uriOf('main.pl'), text);
    const links = await server.request('textDocument/documentLink', { textDocument: { uri: server.uriOf('main.pl') } });
    expect(links.filter(({ target }) => target !== server.uriOf('d/a.txt'))).toEqual([]);
    return links.map(({ range: { start, end } }) => text.split('\n')[start.line].slice(start.character, end.character));
  };
  expect(await linksWith({})).toEqual(['d/a.txt', 'd/a.txt']);
  expect(await linksWith({ readDataFiles: false })).toEqual([]);
});

test.each([
  [
    'one\r\ntwo\r\n',
    'Size: **10 bytes** · Encoding: **ASCII** · Line ends: **CRLF (Windows)**\n\n```text\none\ntwo\n```',
  ],
  ['\ufeffé\n', 'Encoding: **UTF-8 with a byte order mark** · Line ends: **LF (Unix)**\n\n```text\né\n```'],
  [
    Buffer.from('caf\xe9\r\nb\n', 'latin1'),
    'Encoding: **not UTF-8, perhaps Latin-1** · Line ends: **mixed**\n\n```text\ncafé',
  ],
  [
    Buffer.from('\ufeffwide\n', 'utf16le'),
    'UTF-16LE with a byte order mark** · Line ends: **LF (Unix)**\n\n```text\nwide\n```',
  ],
  ['é'.repeat(3000).replace(/^/, 'a'), 'Size: **6.0 kB** · Encoding: **UTF-8**\n'],
  ['1\n2\n3\n4\n5\n6\n', '4\n5\n```'],
  ['```\n[a](command:x)\x1b\n', '````text\n```\n[a](command:x)\ufffd\n````'],
  [Buffer.from([137, 80, 78, 71, 0, 0, 0, 1]), /Encoding: \*\*binary\*\*$/],
  ['', /Size: \*\*0 bytes\*\*$/],
])('the hover of a path describes its file: %#', async (content, expected) => {
  const server = await startIn({ 'a.txt': content });
  const { contents } = await ask(server, 'hover', "open F, '<a.‸txt';", server.uriOf('main.pl'));
  expect(contents.value).toMatch(expected);
});
