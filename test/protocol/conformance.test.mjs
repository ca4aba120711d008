// What the specification of the protocol asks of a server, whatever the client.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { CLI, cli, scratch } from '../support/scratch.mjs';
import { ask, codes, FULL, start } from './clients.mjs';

const UNTITLED = 'untitled:Untitled-1';
const UNCHECKED = "open my $in, '<', $path;\n";

test('a client that asks for nothing gets no Markdown, related information or links', async () => {
  const server = await start();
  const [diagnostic] = await server.open(UNTITLED, 'my $d = <STDIN>;\nchdir $d or die $!;');
  expect(Object.keys(diagnostic)).toEqual(['range', 'severity', 'source', 'code', 'message']);
  const { contents } = await ask(server, 'hover', 'op‸en F, $p');
  expect(contents.kind).toBe('plaintext');
  expect(contents.value)
    .toContain('\n-|  Runs a command')
    .and.not.toMatch(/`|\*\*|\]\(|:--/);
  const [{ parameters }] = (await ask(server, 'signatureHelp', 'seek $fh, 0, ‸')).signatures;
  expect(parameters[2].documentation).toContain('from: SEEK_SET, SEEK_CUR');
  const [mode] = await ask(server, 'completion', "open my $fh, '‸', $p;");
  expect(mode.documentation).toEqual(expect.not.stringContaining('`'));
});

test('plain text keeps what the user wrote', async () => {
  const { contents } = await ask(await start(), 'hover', "open my $fh, '<', '**a`b[c](https://d)';\nclose $f‸h;");
  expect(contents.value).toContain('Path: **a`b[c](https://d)\n');
});

test('only copies of a file are left without findings', async () => {
  const server = await start();
  expect(await server.open('github://owner/repo/a.pl', UNCHECKED)).toHaveLength(1);
  server.notify('textDocument/didOpen', {
    textDocument: { uri: 'git:/a.pl', languageId: 'perl', version: 1, text: UNCHECKED },
  });
  await server.open(UNTITLED, UNCHECKED);
  expect(server.received.filter(({ params }) => params.uri?.startsWith('git:'))).toEqual([]);
});

test('the query of a URI goes with the files around it', async () => {
  const server = await start({ capabilities: FULL, initializationOptions: { isOwnClient: true } });
  const config = 'vfs://host/p/perl-file-io.json?ref=a/b';
  server.connection.onRequest('perlFileIO/fileExists', ({ uri }) => decodeURIComponent(uri) === config);
  server.connection.onRequest('perlFileIO/readFile', () => [...Buffer.from('{"rules":{"unchecked-open":"error"}}')]);
  expect(await server.open('vfs://host/p/a.pl?ref=a/b', UNCHECKED)).toMatchObject([{ severity: 1 }]);
  expect(await server.open('vfs://host/p/a.pl?ref=other', UNCHECKED)).toMatchObject([{ severity: 2 }]);
});

test('settings that the client pushes apply', async () => {
  const server = await start();
  await server.open(UNTITLED, UNCHECKED);
  server.notify('workspace/didChangeConfiguration', {
    settings: { perlFileIO: { rules: { 'unchecked-open': 'off' } } },
  });
  expect(await server.published(UNTITLED)).toEqual([]);
  server.notify('workspace/didChangeConfiguration', { settings: null });
  expect(codes(await server.published(UNTITLED))).toEqual(['unchecked-open']);
});

test('an empty list of folders leaves the root', async () => {
  const server = await start({ workspaceFolders: [], rootUri: pathToFileURL(scratch({ 'a.pl': UNCHECKED })).href });
  const summary = await server.request('workspace/executeCommand', { command: 'perlFileIO.server.checkWorkspace' });
  expect(summary).toMatchObject({ files: 1, findings: 1 });
});

test('after shutdown every request is invalid', async () => {
  const server = await start();
  await server.open(UNTITLED, UNCHECKED);
  await server.request('shutdown');
  const at = { textDocument: { uri: UNTITLED }, position: { line: 0, character: 1 } };
  for (const request of [['textDocument/hover', at], ['no/such/method'], ['shutdown']]) {
    await expect(server.request(...request)).rejects.toMatchObject({ code: -32600 });
  }
  server.notify('exit');
  expect(await once(server.child, 'exit')).toEqual([0, null]);
});

test.each([[['--clientProcessId', `${process.pid}`]], [[`--clientProcessId=${process.pid}`]]])(
  'starts with a process to watch, and answers nothing before initialize: %#',
  async (flags) => {
    const child = spawn(process.execPath, [CLI, 'server', ...flags, '--stdio']);
    const request = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'textDocument/hover' });
    child.stdin.write(`Content-Length: ${request.length}\r\n\r\n${request}`);
    let answer = '';
    for await (const chunk of child.stdout) if ((answer += chunk).endsWith('}')) break;
    child.kill();
    expect(answer).toContain('"code":-32002');
  },
);

test('a process id that is no number is refused', () => {
  expect(cli('.', ['server', '--stdio', '--clientProcessId', 'x'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('number'),
  });
});
