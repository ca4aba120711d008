import { once } from 'node:events';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { CancellationTokenSource, ProgressType } from 'vscode-languageserver/node';
import { expect, test } from 'vitest';
import { edited } from '../support/protocol.mjs';
import { ask, codes, FULL, start, startIn } from './clients.mjs';

const UNTITLED = 'untitled:Untitled-1';
const UNCHECKED = "open my $in, '<', $path;\n";

test('pushes diagnostics, and follows edits', async () => {
  const server = await start({ capabilities: FULL });
  const [diagnostic] = await server.open(UNTITLED, 'my $d = <STDIN>;\r\n"😀"; chdir $d or die $!;');
  expect(diagnostic).toMatchObject({
    code: 'missing-chomp',
    severity: 2,
    range: { start: { line: 1, character: 6 } },
    relatedInformation: [{ location: { uri: UNTITLED, range: { start: { line: 0, character: 8 } } } }],
  });
  expect(readFileSync(new URL(diagnostic.codeDescription.href), 'utf8')).toMatch(/^# missing-chomp/);
  const at = { line: 1, character: 0 };
  server.change(UNTITLED, 2, { range: { start: at, end: at }, text: 'chomp $d;' });
  expect(await server.published(UNTITLED, 2)).toEqual([]);
  server.change(UNTITLED, 3, { text: UNCHECKED });
  expect(await server.published(UNTITLED, 3)).toHaveLength(1);
  server.notify('textDocument/didClose', { textDocument: { uri: UNTITLED } });
  expect(await server.published(UNTITLED)).toEqual([]);
  await server.request('shutdown');
  server.notify('exit');
  expect(await once(server.child, 'exit')).toEqual([0, null]);
});

test('outlives failed requests', async () => {
  const server = await start();
  await server.open(UNTITLED, UNCHECKED);
  await expect(server.request('textDocument/hover', { textDocument: { uri: UNTITLED } })).rejects.toThrow();
  await expect(server.request('no/such/method')).rejects.toThrow();
  await expect(server.request('workspace/executeCommand', { command: 'x' })).rejects.toThrow('no command');
  server.notify('textDocument/didChange', {});
  const position = { line: 99, character: 0 };
  expect(
    await server.request('textDocument/hover', { textDocument: { uri: 'file:///closed.pl' }, position }),
  ).toBeNull();
  expect((await ask(server, 'hover', '-‸d $x')).contents.value).toContain('directory');
});

test('a burst of edits is not analysed one by one', async () => {
  const server = await start();
  await server.open(UNTITLED, UNCHECKED.repeat(3000));
  const start0 = { line: 0, character: 0 };
  for (let version = 2; version <= 200; version++) {
    server.change(UNTITLED, version, { range: { start: start0, end: start0 }, text: ' ' });
  }
  await server.published(UNTITLED, 200);
  expect(server.received.length).toBeLessThan(50);
});

test('hover, completion, signature help and inlay hints', async () => {
  const server = await startIn({ 'data/in.csv': '' });
  const hover = await ask(server, 'hover', "open my $fh, '+‸<', $p;");
  expect(hover.range).toEqual({ start: { line: 0, character: 14 }, end: { line: 0, character: 16 } });
  expect((await ask(server, 'hover', 'chmod ‸0640, $p')).contents.value).toContain('rw-r-----');
  const lock = (await ask(server, 'completion', 'use strict;\nflock $fh, ‸')).items.find(
    ({ label }) => label === 'LOCK_EX',
  );
  expect(edited('use strict;\nflock $fh, ', [lock.textEdit, ...lock.additionalTextEdits])).toBe(
    'use strict;\nuse Fcntl qw(:flock);\nflock $fh, LOCK_EX',
  );
  const snippet = (await ask(server, 'completion', 'use strict;\n\nfile-f‸')).items.find(
    ({ label }) => label === 'file-find',
  );
  expect(snippet).toMatchObject({
    insertTextFormat: 2,
    additionalTextEdits: [{ newText: '\nuse File::Find qw(find);' }],
  });
  expect(await ask(server, 'completion', "unlink './data/‸';", server.uriOf('a.pl'))).toMatchObject([
    { label: 'in.csv' },
  ]);
  expect(await ask(server, 'completion', `unlink '${server.folder}/d‸';`, server.uriOf('b.pl'))).toMatchObject([
    { label: 'data/' },
  ]);
  expect(await ask(server, 'signatureHelp', 'seek $fh, 0, ‸')).toMatchObject({ activeParameter: 2 });
  await server.open(UNTITLED, 'flock $fh, 2;');
  const range = { start: { line: 0, character: 0 }, end: { line: 1, character: 0 } };
  expect(await server.request('textDocument/inlayHint', { textDocument: { uri: UNTITLED }, range })).toMatchObject([
    { label: 'LOCK_EX', position: { character: 12 } },
  ]);
});

test('a setting turns the snippets off', async () => {
  const server = await startIn({}, { settings: () => ({ snippets: false }) });
  expect(await ask(server, 'completion', 'open‸')).toEqual([]);
});

test('a statement that is being typed is judged after a rest', async () => {
  const server = await start();
  await server.open(UNTITLED, 'chdi');
  const end = { line: 0, character: 4 };
  server.change(UNTITLED, 2, { range: { start: end, end }, text: 'r' });
  expect(await server.published(UNTITLED, 2)).toEqual([]);
  expect(codes(await server.published(UNTITLED, 2))).toEqual(['unchecked-call']);
});

test('says what it could not parse', async () => {
  const server = await start();
  expect(await server.open(UNTITLED, 'print 1;\nif $x;\nprint 2;\n')).toMatchObject([
    { severity: 3, range: { start: { line: 1 } }, message: expect.stringContaining('not checked') },
  ]);
  expect(await server.open('untitled:c', 'for f in *.log; do\n  unlink $f\ndone\n')).toMatchObject([
    { message: expect.stringContaining('Most of this file') },
  ]);
});

test('each root has its configuration, which beats the settings and applies at once', async () => {
  const files = { 'a/perl-file-io.json': '{ "rules": { "unchecked-open": "error" } }', 'b/': '' };
  const server = await startIn(files, { roots: ['a', 'b'], settings: () => ({ rules: { 'unchecked-open': 'hint' } }) });
  const [script, config] = ['a/x.pl', 'a/perl-file-io.json'].map(server.uriOf);
  expect(await server.open(script, `use House;\n${UNCHECKED}`)).toMatchObject([{ severity: 1 }]);
  expect(await server.open(server.uriOf('b/x.pl'), UNCHECKED)).toMatchObject([{ severity: 4 }]);
  const save = (text) => {
    writeFileSync(new URL(config), text);
    server.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: config, type: 2 }] });
    return server.published(script);
  };
  expect(await save('{ "autodieModules": ["House"] }')).toEqual([]);
  expect(await save('{ "rules": { "unchecked-opne": "off" } }')).toHaveLength(1);
  expect((await server.next('window/showMessage')).message).toMatch(/"unchecked-opne".*"unchecked-open"/);
  expect(await server.published(config)).toMatchObject([{ range: { start: { character: 13 } } }]);
  expect(await save('{ "exclude": ["x.pl"] }')).toEqual([]);
  expect(await server.published(config)).toEqual([]);
});

test('says why it skips a file', async () => {
  const own = await start({ initializationOptions: { isOwnClient: true } });
  expect(await own.open(UNTITLED, '('.repeat(9999))).toEqual([]);
  expect((await own.next('perlFileIO/status')).skipped).toContain('nested deeper');
  const other = await start();
  await other.open(UNTITLED, '\0\0\0');
  expect((await other.next('window/showMessage')).message).toContain('binary');
  expect(await other.open('file:///a.cgi', `#!/bin/sh\n${UNCHECKED}`)).toEqual([]);
  expect(await other.open('file:///b.cgi', `#!/usr/bin/perl\n${UNCHECKED}`)).toHaveLength(1);
});

const CHECK = { command: 'perlFileIO.server.checkWorkspace', workDoneToken: 'check' };

test('checks the workspace, with progress, and keeps the findings true', async () => {
  const files = {
    'a/x.pl': UNCHECKED,
    'a/.gitignore': 'y.pl',
    'a/y.pl': UNCHECKED,
    'b/z.pm': '\0\0\0',
    'b/ok.pl': '1;',
  };
  const server = await startIn(files, { roots: ['a', 'b'] });
  const steps = [];
  server.connection.onProgress(new ProgressType(), 'check', ({ kind }) => steps.push(kind));
  expect(await server.request('workspace/executeCommand', CHECK)).toEqual({
    files: 2,
    findings: 1,
    skipped: [{ uri: server.uriOf('b/z.pm'), reason: 'a binary file, not Perl source' }],
    isCancelled: false,
  });
  expect([...new Set(steps)]).toEqual(['begin', 'report', 'end']);
  const uri = server.uriOf('a/x.pl');
  expect(codes(await server.published(uri))).toEqual(['unchecked-open']);
  rmSync(new URL(uri));
  server.notify('workspace/didChangeWatchedFiles', { changes: [{ uri, type: 3 }] });
  expect(await server.published(uri)).toEqual([]);
});

test('a check of the workspace can be cancelled', async () => {
  const files = Array.from({ length: 400 }, (_, i) => [`${i}.pl`, 'my $x = 1;\n'.repeat(3000)]);
  const server = await startIn(Object.fromEntries(files));
  const source = new CancellationTokenSource();
  server.connection.onProgress(new ProgressType(), 'check', ({ kind }) => kind === 'report' && source.cancel());
  const summary = await server.request('workspace/executeCommand', CHECK, source.token);
  expect(summary.isCancelled).toBe(true);
  expect(summary.files).toBeLessThan(400);
});

test('the related information has each step of a value from a request', async () => {
  const server = await start({ capabilities: FULL });
  const text = 'my $id = $ENV{QUERY_STRING};\nmy $path = "carts/$id";\nunlink $path or die $!;\n';
  const [{ code, relatedInformation }] = await server.open(UNTITLED, text);
  expect(code).toBe('path-traversal');
  expect(relatedInformation.map(({ location }) => location.range.start.line)).toEqual([0, 1, 2]);
});
