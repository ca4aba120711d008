// A message that depends on the code at hand says only what perl does with that code.
import { expect, test } from 'vitest';
import { analyse } from '../support/core.mjs';
import { perl } from '../support/scratch.mjs';

const messageOf = (code, id) => analyse(code).findings.find(({ rule }) => rule.id === id).message;

test.each([
  ['$name', /empty a file or run a command/, ['empties', 'runs']],
  ['" $name.txt"', /empty a file or run a command/, ['empties', 'runs']],
  ['"./$name"', /runs this as a command/, ['runs']],
  ['"<$name"', /drops the blanks/, ['trims']],
  ["'< ' . $name . '.txt'", /drops the blanks/, ['trims']],
  ['"<./$name"', /drops the blanks/, ['trims']],
  ['"<./$name.txt"', /mixes the mode with the path/, []],
  ['"./$name.txt"', /mixes the mode with the path/, []],
])('two-arg-open on %s names what a value can do', (string, message, claimed) => {
  const code = `my $name = pack 'H*', <STDIN>; my $in; print scalar <$in> // '' if open $in, ${string}; close $in;`;
  expect(messageOf(code, 'two-arg-open')).toMatch(message);

  const files = { name: 'x', 'name.txt': 'x' };
  const runWith = (...names) => names.map((it) => perl(code, { files, input: Buffer.from(it).toString('hex') }));
  const effects = {
    empties: runWith('>name').some((run) => run.files.name === '' || run.files['name.txt'] === ''),
    runs: runWith('no; touch ran |', '| touch ran;').some((run) => 'ran' in run.files),
    trims: runWith(' name', 'name ').some((run) => run.output === 'x'),
  };
  const seen = Object.keys(effects).filter((name) => effects[name]);
  // A message names the worst that can happen.
  expect(seen.length > 1 ? seen.filter((name) => name !== 'trims') : seen).toEqual(claimed);
});

test.each([
  ['"ls $dir |"', 'command'],
  ['">&$fd"', 'handle'],
])('two-arg-open on %s speaks of no path', (string, what) => {
  expect(messageOf(`open my $fh, ${string} or die;`, 'two-arg-open')).toContain(`mixes the mode with the ${what}`);
});

test.each([
  ['STDOUT', 'STDOUT as it was', 'on'],
  ['LOG', 'a dead handle', ''],
])('unchecked-open says what becomes of %s', (handle, fate, output) => {
  const code = `open ${handle}, '>', 'no/x'; print ${handle} 'on';`;
  expect(messageOf(code, 'unchecked-open')).toContain(fate);
  expect(perl(code).output).toBe(output);
});
