import { expect, test } from 'vitest';
import { Typing } from '../../server/src/features/typing';
import { analyse } from '../support/core.mjs';

/** Types at ‸, and gives what is shown after each key, and then after a rest. */
function type(marked, keys) {
  let [before, after] = marked.split('‸');
  const typing = new Typing(before + after);
  const shown = () => {
    const text = before + after;
    typing.follow(text);
    const { notices } = typing.noticesOf(analyse(text));
    return notices.map(({ rule, at }) => `${rule?.id ?? 'note'} at ${text.slice(at.start, at.end)}`);
  };
  shown();
  const steps = Array.from(keys, (key) => {
    if (key === '↓') [before, after] = [before + after, ''];
    else before = key === '⌫' ? before.slice(0, -1) : before + key;
    return shown();
  });
  typing.pause();
  return { onTheWay: steps.slice(0, -1), last: steps.at(-1), atRest: shown(), typing, shown };
}

const BELOW = "\nchdir 'logs';\n";
const OLD = ['unchecked-call at chdir'];

test.each([
  'chmod 0644, $path or die $!;',
  'mkdir $dir or die $!;',
  'open(my $in, \'<\', $path)\n  or die "Cannot read $path: $!";',
  "if (open my $in, '<', $path) { print <$in> }",
  "my $ok = open my $in, '<', $path;\n$ok or die $!;",
])('nothing comes or goes while one types %j', (keys) => {
  const { onTheWay, last } = type(`‸${BELOW}`, keys);
  for (const shown of [...onTheWay, last]) expect(shown).toEqual(OLD);
});

test('a statement gets its findings when it ends, when typing moves on, or at a rest', () => {
  const open = "open my $in, '<', $path";
  const both = ['unchecked-open at open', ...OLD];
  expect(type(`‸${BELOW}`, `${open};`).last).toEqual(both);
  expect(type(`‸;${BELOW}`, open)).toMatchObject({ last: OLD, atRest: both });
  expect(type(`‸;${BELOW}`, `${open}↓p`).last).toEqual(both);
});

test('a finding stays while its statement is edited, and goes as soon as it is mended', () => {
  const { onTheWay, last } = type("chdir 'log‸';", 's⌫');
  expect([...onTheWay, last]).toEqual([OLD, OLD]);
  expect(type("chdir 'logs'‸;", ' or die $!').last).toEqual([]);
});

test('code that does not parse is said to be unchecked, at a rest', () => {
  expect(type(`‸${BELOW}`, 'if $x;')).toMatchObject({ last: OLD, atRest: [...OLD, 'note at if $x;'] });
});

test('a paste is judged at once', () => {
  const typing = new Typing('');
  typing.follow('open F, $path');
  expect(typing.noticesOf(analyse('open F, $path'))).toMatchObject({ notices: { length: 3 }, isHeld: false });
});

test.each([
  ['‸)', 'open(my $in, '],
  ['‸)', "open(my $in, '<'"],
  ['‸);', "open(my $in, '<'"],
  ['‸)', "open(my $in, '<', $path"],
  ['‸', "open my $in, '<', $path or "],
  ['‸', 'while (my $line = '],
  ['‸")', 'open(LOG, ">>'],
])('a statement that is left unfinished gets no finding: %s with %j', (marked, keys) => {
  expect(type(`${marked}${BELOW}`, keys).atRest).toEqual(OLD);
  expect(type(`${BELOW}${marked}`, keys).atRest).toEqual(OLD);
});

test('such a statement is judged once the cursor has left it', () => {
  const { typing, shown } = type(`‸)${BELOW}`, "open(my $in, '<', $path");
  expect([typing.moveTo(5), typing.moveTo(5), shown()]).toEqual([true, false, OLD]);
  typing.moveTo(100);
  expect(shown()).not.toEqual(OLD);
});

test('a closing quote that is typed over counts as typed', () => {
  const keys = "open my $in, '<', 'data";
  const { typing, shown, atRest } = type("‸'", keys);
  typing.moveTo(keys.length + 1);
  expect([atRest, shown()]).toEqual([[], ['unchecked-open at open']]);
});
