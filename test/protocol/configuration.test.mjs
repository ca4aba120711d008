import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli } from '../support/scratch.mjs';
import { startIn } from './clients.mjs';

const CONFIG = 'perl-file-io.json';
const UNCHECKED = "open my $in, '<', $path;\n";
const [ERROR, WARNING, HINT] = [1, 2, 4];
const run = (server, name) => server.request('workspace/executeCommand', { command: `perlFileIO.server.${name}` });

const tell = (server, name, type = 2) =>
  server.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: server.uriOf(name), type }] });

async function shownAs(server, name, ...severities) {
  const isIt = ({ uri, diagnostics }) =>
    uri === server.uriOf(name) && diagnostics.map((it) => it.severity).join() === severities.join();
  return (await server.next('textDocument/publishDiagnostics', isIt)).diagnostics;
}

test('an override in an extended file holds, and a change to that file applies at once', async () => {
  const server = await startIn({ [CONFIG]: '{ "extends": "house.json" }', 't/a.t': '' });
  await server.open(server.uriOf('t/a.t'), UNCHECKED);
  expect((await shownAs(server, CONFIG, ERROR))[0].message).toContain('"house.json", which cannot be read');
  writeFileSync(
    join(server.folder, 'house.json'),
    '{ "overrides": [{ "files": ["t/"], "rules": { "unchecked-open": "error" } }] }',
  );
  await tell(server, 'house.json', 1);
  await shownAs(server, 't/a.t', ERROR);
  await shownAs(server, CONFIG);
  expect(await server.open(server.uriOf('b.pl'), UNCHECKED)).toMatchObject([{ severity: WARNING }]);
});

test('what the baseline has is faint, and a copy of it is new', async () => {
  const old = `${UNCHECKED.trim()} # caf\xe9\r\n`;
  const server = await startIn({ [CONFIG]: '{ "baseline": "known.json" }', 'bin/a.pl': old });
  await server.open(server.uriOf('bin/a.pl'), old);
  expect((await shownAs(server, CONFIG, ERROR))[0].message).toContain('The baseline cannot be used');
  cli(server.folder, ['check', '--write-baseline', 'known.json']);
  await tell(server, 'known.json', 1);
  expect((await shownAs(server, 'bin/a.pl', HINT))[0].message).toContain('baseline');
  await server.change(server.uriOf('bin/a.pl'), 2, { text: `\n${old}${old}` });
  await shownAs(server, 'bin/a.pl', HINT, WARNING);
});

test('a check of the workspace counts the stale entries, and pruning goes by the saved text', async () => {
  const scripts = { 'mended.pl': UNCHECKED, 'gone.pl': UNCHECKED, 'kept.pl': UNCHECKED };
  const server = await startIn({ [CONFIG]: '{ "baseline": "known.json" }', ...scripts });
  cli(server.folder, ['check', '--write-baseline', 'known.json']);
  writeFileSync(join(server.folder, 'mended.pl'), 'chdir $new;\n');
  rmSync(join(server.folder, 'gone.pl'));
  expect(await run(server, 'checkWorkspace')).toMatchObject({ files: 2, findings: 1, stale: 2 });
  await server.open(server.uriOf('kept.pl'), '');
  expect(await run(server, 'pruneBaselines')).toBe(2);
  expect(Object.keys(JSON.parse(readFileSync(join(server.folder, 'known.json'), 'utf8')).files)).toEqual(['kept.pl']);
});
