// Once asked for, the findings of a workspace stay those of a fresh check, whatever becomes of its files.
import fc from 'fast-check';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { FULL } from '../protocol/clients.mjs';
import { startServer } from '../support/protocol.mjs';
import { scratch } from '../support/scratch.mjs';

const SCRIPTS = [
  "open my $in, '<', $path;\n",
  'print 1;\n',
  "require './common.pl';\nchdir ask() or die $!;\n",
  "open my $in, '<', 'names.txt' or die $!;\nwhile (<$in>) { chomp; print if $_ eq 'a' }\n",
];
const CONTENTS = {
  'a.pl': SCRIPTS,
  'b.pm': SCRIPTS,
  tool: [`#!/usr/bin/perl\n${SCRIPTS[0]}`, '#!/bin/sh\n'],
  'common.pl': ['sub ask { scalar <STDIN> }\n1;\n', "sub ask { '/' }\n1;\n"],
  'names.txt': ['a\r\n', 'a\n'],
  'Names.txt': ['a\n'],
  '.gitignore': ['a.pl\n', 'one/\n', ''],
  'perl-file-io.json': ['{}', '{ "rules": { "unchecked-open": "off" } }', '{ "exclude": ["b.pm"] }', '{ "rule": 1 }'],
};
const FOLDERS = ['', 'one/', 'two/', 'one/deep/', 'two/deep/'];
const [CREATED, CHANGED, DELETED] = [1, 2, 3];

const folder = fc.constantFrom(...FOLDERS);
const file = fc.tuple(folder, fc.constantFrom('a.pl', 'a.pl', ...Object.keys(CONTENTS))).map((it) => it.join(''));
const place = fc.oneof(
  file,
  fc.constantFrom(...FOLDERS.slice(1)).map((it) => it.slice(0, -1)),
);
const write = fc.record({ kind: fc.constant('write'), path: file, pick: fc.nat(3) });
const step = fc.oneof(
  { arbitrary: write, weight: 3 },
  fc.record({ kind: fc.constant('delete'), path: place }),
  { arbitrary: fc.record({ kind: fc.constant('move'), path: place, to: place }), weight: 2 },
  fc.record({ kind: fc.constant('visit'), path: file }),
);

/** Changes the disk, and gives what an editor would report: of a folder, only the folder. */
function perform(root, { kind, path, to, pick }) {
  const at = (name) => join(root, name);
  const make = (name) => {
    const first = mkdirSync(dirname(at(name)), { recursive: true });
    return first ? [first, CREATED] : [at(name), existsSync(at(name)) ? CHANGED : CREATED];
  };
  if (kind === 'write') {
    const [event, texts] = [make(path), CONTENTS[path.replace(/.*\//, '')]];
    writeFileSync(at(path), texts[pick % texts.length]);
    return [event];
  }
  if (kind === 'visit' || !existsSync(at(path))) return [];
  if (kind === 'delete') return rmSync(at(path), { recursive: true }) ?? [[at(path), DELETED]];
  const isAlike = statSync(at(path)).isDirectory() === FOLDERS.includes(`${to}/`);
  if (!isAlike || existsSync(at(to)) || to.startsWith(`${path}/`)) return [];
  const event = make(to);
  renameSync(at(path), at(to));
  return [[at(path), DELETED], event];
}

async function checked(root) {
  const server = await startServer({ capabilities: FULL, rootUri: pathToFileURL(root).href });
  await server.request('workspace/executeCommand', { command: 'perlFileIO.server.checkWorkspace' });
  return server;
}

/** What the Problems panel has. */
function panelOf({ received }) {
  const published = received.filter(({ method }) => method === 'textDocument/publishDiagnostics');
  const newest = new Map(published.map(({ params }) => [params.uri, params.diagnostics]));
  return Object.fromEntries([...newest].filter(([, diagnostics]) => diagnostics.length > 0));
}

test('the findings of a workspace follow its files', { timeout: 0 }, async () => {
  const rounds = fc.array(fc.array(step, { minLength: 1, maxLength: 5 }), { minLength: 2, maxLength: 3 });
  const property = fc.asyncProperty(
    fc.array(write, { minLength: 8, maxLength: 20 }),
    rounds,
    async (start, changes) => {
      const root = scratch();
      for (const it of start) perform(root, it);
      const server = await checked(root);
      try {
        for (const steps of changes) {
          for (const it of steps) {
            const events = perform(root, it).map(([path, type]) => ({ uri: pathToFileURL(path).href, type }));
            await server.notify('workspace/didChangeWatchedFiles', { changes: events });
            if (it.kind !== 'visit' || !/\.p[lm]$/.test(it.path) || !existsSync(join(root, it.path))) continue;
            const uri = pathToFileURL(join(root, it.path)).href;
            const text = `${readFileSync(join(root, it.path), 'utf8')}chdir 'unsaved';\n`;
            await server.notify('textDocument/didOpen', {
              textDocument: { uri, languageId: 'perl', version: 1, text },
            });
            await server.notify('textDocument/didClose', { textDocument: { uri } });
          }
          const fresh = await checked(root);
          fresh.stop();
          await expect.poll(() => panelOf(server), { timeout: 20_000 }).toEqual(panelOf(fresh));
        }
      } finally {
        server.stop();
      }
    },
  );
  const numRuns = 12 * Number(process.env.FUZZ_SCALE ?? 1);
  await fc.assert(property, { numRuns, seed: Number(process.env.FUZZ_SEED ?? 1), endOnFailure: true });
});
