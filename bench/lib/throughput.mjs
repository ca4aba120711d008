import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cli, CRITIC_FLAGS, output } from './corpus.mjs';
import { megabytes, percentile, PROBE_FLAGS, probedBytes } from './measure.mjs';

const TIMER = `
  open my $result, '>&', \\*STDOUT or die $!;
  open STDOUT, '>', '/dev/null' or die $!;
  system(@ARGV) == -1 and exit;
  print {$result} (times)[2] + (times)[3];`;

/** The user and system time of a whole process with its threads, and the time on the clock, in seconds. */
export function cost(...command) {
  const started = performance.now();
  const seconds = output('perl', ['-e', TIMER, '--', ...command]);
  if (seconds === '') throw new Error(`Cannot run ${command[0]}. Is it installed?`);
  return { processor: Number(seconds), clock: (performance.now() - started) / 1000 };
}

const show = ({ processor, clock }) => `${processor.toFixed(1)} s of processor, ${clock.toFixed(1)} s on the clock`;

export function* throughput(files) {
  yield ['input', `${files.length} files, ${megabytes(files.reduce((sum, it) => sum + statSync(it).size, 0))}`];
  const check = () => ({
    ...cost(process.execPath, ...PROBE_FLAGS, cli, 'check', '--all-rules', '--hints', ...files),
    memory: probedBytes(),
  });
  // One run of perlcritic is long enough to even out the machine's moods. Ours is not.
  const runs = [check(), check(), check()];
  const theirs = cost('perlcritic', ...CRITIC_FLAGS, ...files);
  runs.push(check(), check());
  const ours = runs.sort((a, b) => a.processor - b.processor)[2];
  yield ['check, all rules, median of five', show(ours)];
  yield ['peak memory', megabytes(Math.max(...runs.map(({ memory }) => memory)))];
  yield ['perlcritic, two policies', show(theirs)];
  yield ['processor time against perlcritic', `${(theirs.processor / ours.processor).toFixed(0)} times less`];
}

/** Every fourth file, up to 10 MB: the size of a large project, where the start of Node and its compiler weigh more. */
function quarterOf(files) {
  let size = 0;
  return files.filter((file, i) => i % 4 === 0 && (size += statSync(file).size) <= 10e6);
}

export const project = (files) => throughput(quarterOf(files));

/** Runs some commands in turn, five times, and gives the median processor time of each. */
function mediansOf(commands, prepare = () => {}) {
  const rounds = Array.from({ length: 5 }, () => {
    prepare();
    return commands.map((args) => cost(process.execPath, cli, ...args).processor);
  });
  return commands.map((_, i) =>
    percentile(
      rounds.map((round) => round[i]),
      0.5,
    ),
  );
}

export function* cache(files) {
  const folder = mkdtempSync(join(tmpdir(), 'perl-file-io-'));
  const empty = () => rmSync(folder, { recursive: true, force: true });
  const some = quarterOf(files);
  const plain = ['check', '--all-rules', '--hints', ...some];
  const cached = [...plain, '--cache-location', folder];
  const [without, first, second] = mediansOf([plain, cached, cached], empty);
  empty();
  const theirs = cost('perlcritic', ...CRITIC_FLAGS, ...some).processor;
  yield [
    'a first run with --cache',
    `${first.toFixed(2)} s of processor, ${(first / without).toFixed(2)} times one without`,
  ];
  yield ['a second', `${second.toFixed(2)} s, ${(second / first).toFixed(3)} of the first`];
  yield ['  against perlcritic', `${(theirs / second).toFixed(0)} times less`];
}

export function* audit(files) {
  for (const some of [quarterOf(files), files]) {
    const [checking, auditing] = mediansOf([
      ['check', ...some],
      ['audit', ...some],
    ]);
    yield [
      `audit of ${some.length} files`,
      `${auditing.toFixed(1)} s of processor, ${(auditing / checking).toFixed(2)} times check`,
    ];
  }
}
