// What it costs to look beyond the one file.
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { startServer } from '../../test/support/protocol.mjs';
import { cli } from './corpus.mjs';
import { milliseconds, percentile, timesOf } from './measure.mjs';
import { cost } from './throughput.mjs';

export async function* surroundings(files) {
  const home = mkdtempSync(join(tmpdir(), 'perl-file-io-'));
  try {
    yield* wholeRun(files, home);
    for (const size of [5, 5000]) yield* editAmong(size, join(home, String(size)));
  } finally {
    rmSync(home, { recursive: true });
  }
}

/** The same files in the same folders, once under names that no `use` or `require` finds. */
function* wholeRun(files, home) {
  const copies = ['', 'apart-'].map((prefix) => {
    const top = join(home, `${prefix}files`);
    for (const file of files) cpSync(file, join(top, dirname(file), prefix + basename(file)));
    return top;
  });
  const rounds = Array.from({ length: 7 }, () =>
    copies.map((top) => cost(process.execPath, cli, 'check', '--threads', '1', top).processor),
  );
  const [linked, apart] = [0, 1].map((i) =>
    percentile(
      rounds.map((times) => times[i]),
      0.5,
    ),
  );
  yield [
    'a run that follows loads, against one that finds none',
    `${linked.toFixed(1)} s, ${apart.toFixed(1)} s: ${(linked / apart).toFixed(2)} times`,
  ];
}

const SCRIPT = `require './common.pl';\n${"my $name = ask();\nopen my $in, '<', 'names.txt' or die $!;\nchdir $name or warn $! if $ARGV[0];\n".repeat(100)}`;

async function* editAmong(size, folder) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'common.pl'), 'sub ask { scalar <STDIN> }\n1;\n');
  for (let i = 1; i < size; i++) writeFileSync(join(folder, `${i}.pl`), SCRIPT);
  const uri = pathToFileURL(join(folder, '1.pl')).href;
  const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
  const firsts = [];
  let server;
  while (firsts.length < 9) {
    server?.stop();
    server = await startServer({ capabilities, rootUri: pathToFileURL(folder).href });
    firsts.push(...(await timesOf(1, () => server.open(uri, SCRIPT))));
  }
  await server.published(uri, 1);
  const edits = await timesOf(1000, (i) => {
    server.change(uri, i + 2, { text: `${SCRIPT}print ${i};\n` });
    return server.published(uri, i + 2);
  });
  server.stop();
  yield [
    `among ${size} files: first diagnostics; an edit. Medians`,
    `${milliseconds(percentile(firsts, 0.5))}; ${milliseconds(percentile(edits, 0.5))}`,
  ];
}
