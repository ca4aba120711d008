import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { edited } from '../support/protocol.mjs';
import { actionsAt, codes, FULL, LITERALS, start, startIn } from './clients.mjs';

const UNTITLED = 'untitled:Untitled-1';
const UNCHECKED = "open my $in, '<', $path;\n";
const OLD = 'open LOG, ">>$path";\n';
const MODERN = `open my $log, '>>', $path or die "Cannot open '$path' for appending: $!";\n`;
const titlesOf = (actions) => actions.map(({ title }) => title);
const run = (server, command) => server.request('workspace/executeCommand', command);

/** The edits that the server asks the client to make from now on. */
function editsAsked(server) {
  const asked = [];
  server.connection.onRequest('workspace/applyEdit', ({ edit }) => ({ applied: asked.push(edit) > 0 }));
  return asked;
}

test('the first of at most seven entries mends the statement, and an edit carries its version', async () => {
  const server = await startIn({});
  const uri = server.uriOf('a.pl');
  await server.open(uri, OLD);
  const actions = await actionsAt(server, uri);
  expect(titlesOf(actions)).toEqual([
    'Fix this statement (takes the name literally, stops on failure, no longer global)',
    'Use three-argument open (takes the name literally)',
    'Add "or die" (stops on failure)',
    'Use the lexical handle $log (no longer global)',
    'Ignore these 3 rules on this line',
    'More ways to fix or ignore...',
    "Modernize this file's I/O...",
  ]);
  expect(actions.filter(({ isPreferred }) => isPreferred)).toEqual([actions[0]]);
  const [{ textDocument, edits }] = (await server.request('codeAction/resolve', actions[0])).edit.documentChanges;
  expect([textDocument, edited(OLD, edits)]).toEqual([{ uri, version: 1 }, MODERN]);
  server.change(uri, 2, { text: edited(OLD, actions[4].edit.documentChanges[0].edits) });
  expect(await server.published(uri, 2)).toEqual([]);
  await expect(server.request('codeAction/resolve', actions[0])).rejects.toThrow('changed');
});

test('every way to ignore each rule is in the second list', async () => {
  const server = await startIn({});
  const uri = server.uriOf('a.pl');
  const asked = editsAsked(server);
  let offered;
  server.connection.onRequest('window/showMessageRequest', ({ actions }) => {
    offered = titlesOf(actions);
    return { title: 'Ignore bareword-handle in this file' };
  });
  await server.open(uri, OLD);
  await run(server, (await actionsAt(server, uri)).find(({ title }) => title.startsWith('More')).command);
  const ways = ['two-arg-open', 'unchecked-open', 'bareword-handle'].flatMap((id) =>
    ['on this line', 'in this file', 'in this project'].map((where) => `Ignore ${id} ${where}`),
  );
  expect(offered).toEqual(ways);
  expect(edited(OLD, asked[0].documentChanges[0].edits)).toBe(`# perl-file-io: ignore-file bareword-handle\n${OLD}`);
});

test('a client that can neither resolve nor pick gets edits, and the ways to ignore the worst finding', async () => {
  const server = await startIn({}, { capabilities: { textDocument: { codeAction: LITERALS } } });
  const uri = server.uriOf('a.pl');
  const text = "open my $f, 'a' or die $!;\nopen my $g, $b or die $!;\n";
  await server.open(uri, text);
  const actions = await actionsAt(server, uri);
  const after = (title) => edited(text, actions.find((it) => it.title.startsWith(title)).edit.changes[uri]);
  expect(after('Use three')).toBe(text.replace("'a'", "'<', 'a'"));
  expect(after('Fix every two-arg-open')).toBe(text.replace(/, /g, ", '<', "));
  expect(after('Fix all safe')).toBe(after('Use three'));
  expect(after('Ignore two-arg-open on this line')).toContain('$!;  # perl-file-io: ignore two-arg-open\n');
  expect(actions.filter((it) => 'isPreferred' in it || 'data' in it)).toEqual([]);
  expect(await actionsAt(server, uri, ['source.fixAll'])).toMatchObject([{ kind: 'source.fixAll.perlFileIO' }]);
  server.change(uri, 2, { text: OLD });
  expect(titlesOf(await actionsAt(server, uri)).slice(4)).toEqual(
    ['on this line', 'in this file', 'in this project'].map((where) => `Ignore two-arg-open ${where}`),
  );
});

test('a client that knows no literals gets commands', async () => {
  const server = await start({ capabilities: { workspace: { applyEdit: true } } });
  const asked = editsAsked(server);
  await server.open(UNTITLED, OLD);
  const [first] = await actionsAt(server, UNTITLED);
  expect(server.initialized.capabilities.codeActionProvider).toBe(true);
  expect(Object.keys(first)).toEqual(['title', 'command', 'arguments']);
  await run(server, first);
  expect(edited(OLD, asked[0].changes[UNTITLED])).toBe(MODERN);
});

test('modernizing is a plain edit for another editor, and a preview for VS Code', async () => {
  const [other, own] = await Promise.all(
    [false, true].map((isOwnClient) => start({ capabilities: FULL, initializationOptions: { isOwnClient } })),
  );
  for (const server of [other, own]) await server.open(UNTITLED, OLD);
  const { edit } = await other.request('codeAction/resolve', (await actionsAt(other, UNTITLED, ['refactor']))[0]);
  expect(edited(OLD, edit.documentChanges[0].edits)).toBe(MODERN);
  expect(await actionsAt(own, UNTITLED, ['refactor'])).toMatchObject([
    { command: { command: 'perlFileIO.modernize' } },
  ]);
});

const ignoresInProject = async (server, uri) =>
  (await actionsAt(server, uri)).find(({ title }) => title.endsWith('project')).command;

test('ignoring in the project makes the configuration or adds to it, and says so', async () => {
  const server = await startIn(
    { 'a/': '', 'b/perl-file-io.json': '{\n\t// ours\n\t"exclude": []\n}\n' },
    { roots: ['a', 'b'] },
  );
  const ignoreIn = async (name, text) => {
    await server.open(server.uriOf(name), text);
    await run(server, await ignoresInProject(server, server.uriOf(name)));
    const config = readFileSync(join(server.folder, name[0], 'perl-file-io.json'), 'utf8');
    return [(await server.next('window/showMessage')).message, config];
  };
  expect((await ignoreIn('a/lib/x.pl', UNCHECKED))[0]).toMatch(/^Turned unchecked-open off in a new perl-file-io.json/);
  const [, twice] = await ignoreIn('a/y.pl', 'open my $in, $path or die $!;\n');
  expect(JSON.parse(twice)).toEqual({ rules: { 'two-arg-open': 'off', 'unchecked-open': 'off' } });
  expect((await ignoreIn('b/x.pl', UNCHECKED))[1]).toBe(
    '{\n\t// ours\n\t"exclude": [],\n\t"rules": {\n\t\t"unchecked-open": "off"\n\t}\n}\n',
  );
  const command = { command: 'perlFileIO.server.ignoreInProject', arguments: [server.uriOf('b/x.pl'), 'x'] };
  await expect(run(server, command)).rejects.toThrow('no such rule');
});

test('a configuration that is open is edited in its buffer, and counts no longer once it is deleted', async () => {
  const server = await startIn({ 'perl-file-io.json': '{}' });
  const [script, config] = ['a.pl', 'perl-file-io.json'].map(server.uriOf);
  const asked = editsAsked(server);
  const unsaved = '{ "exclude": [] }';
  server.notify('textDocument/didOpen', {
    textDocument: { uri: config, languageId: 'json', version: 4, text: unsaved },
  });
  await server.open(script, UNCHECKED);
  await run(server, await ignoresInProject(server, script));
  const [{ textDocument, edits }] = asked[0].documentChanges;
  expect(textDocument).toEqual({ uri: config, version: 4 });
  expect(JSON.parse(edited(unsaved, edits))).toEqual({ exclude: [], rules: { 'unchecked-open': 'off' } });
  server.change(config, 5, { text: edited(unsaved, edits) });
  await server.next(
    'textDocument/publishDiagnostics',
    ({ uri, diagnostics }) => uri === script && diagnostics.length === 0,
  );
  server.received.length = 0;
  rmSync(new URL(config));
  server.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: config, type: 3 }] });
  expect(codes(await server.published(script))).toEqual(['unchecked-open']);
});
