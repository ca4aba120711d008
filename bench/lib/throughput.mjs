import { statSync } from 'node:fs';
import { cli, CRITIC_FLAGS, output } from './corpus.mjs';
import { megabytes, PROBE_FLAGS, probedBytes } from './measure.mjs';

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
export function project(files) {
  let size = 0;
  return throughput(files.filter((file, i) => i % 4 === 0 && (size += statSync(file).size) <= 10e6));
}
