import { readFileSync } from 'node:fs';
import perlGrammar from 'tm-grammars/grammars/perl.json';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { expect, test } from 'vitest';
import injection from '../../syntaxes/file-io.tmLanguage.json';
import { CASES } from '../support/cases.mjs';

await oniguruma.loadWASM(readFileSync('node_modules/vscode-oniguruma/release/onig.wasm'));

function load(injections) {
  return new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (scope) => [perlGrammar, injection].find(({ scopeName }) => scopeName === scope),
    getInjections: (scope) => (scope === 'source.perl' ? injections : []),
  }).loadGrammar('source.perl');
}
const [plain, injected] = [await load([]), await load([injection.scopeName])];

function tokenize(grammar, text) {
  let state = textmate.INITIAL;
  return text.split('\n').flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => ({ text: line.slice(startIndex, endIndex), scopes }));
  });
}

const OURS = /\.(mode|layer|encoding|filehandle|readline|fcntl|wildcard)\.perl$/;
const coloured = (text) =>
  tokenize(injected, text).flatMap(({ text, scopes }) =>
    OURS.test(scopes.at(-1)) ? `${OURS.exec(scopes.at(-1))[1]} ${text}` : [],
  );

test.each([
  ["open my $in, '<:encoding(UTF-8):crlf', $p;", ['mode <', 'layer :encoding', 'encoding UTF-8', 'layer :crlf']],
  ['open(LOG, ">>$path") or die;', ['filehandle LOG', 'mode >>']],
  ['open $self->{fh}, "ls -l |";', ['mode |']],
  ["open my $p, '-|', 'ls';", ['mode -|']],
  ['for my $f (<$dir/*.{c,h}>) {}', ['readline <', 'wildcard *', 'wildcard {c,h}', 'readline >']],
  ['@a = glob("$h{dir}/log.[0-9]?"); @b = bsd_glob \'*\';', ['wildcard [0-9]', 'wildcard ?', 'wildcard *']],
  ["binmode STDOUT, ':raw';", ['filehandle STDOUT', 'layer :raw']],
  ['print OUT "x"; close(OUT);', ['filehandle OUT', 'filehandle OUT']],
  [
    'while (<$fh>) { @a = <IN> }',
    ['readline <', 'filehandle $fh', 'readline >', 'readline <', 'filehandle IN', 'readline >'],
  ],
  ['while (<<>>) {}\nflock $fh, LOCK_EX | O_CREAT;', ['readline <<>>', 'fcntl LOCK_EX', 'fcntl O_CREAT']],
])('%s', (text, expected) => {
  expect(coloured(text)).toEqual(expected);
});

test.each([
  "# open F, '<', $p; LOCK_EX",
  'print "open F, \'<\' <IN> STDIN";',
  "my $s = '>>'; $a < $b && $c > $d; $a <=> $b;",
  '$door->open($x, ">"); %h = (LOCK_EX => 1, STDIN => 2); $h{O_CREAT};',
  'print MAX, "\\n"; print MAX + 1;',
  "print <<END;\nopen F, '<', <IN>\nEND",
  "=pod\n\nopen F, '<', <IN>\n\n=cut",
  's/<B>/<I>/; m{<A>};',
  'if ($a <$b * 2 && $c > 1) {} print "a*b"; $x->glob("*");',
])('leaves %j alone', (text) => {
  expect(coloured(text)).toEqual([]);
});

test('the injection leaves no string open that the built-in grammar closes', () => {
  const endsInString = (grammar, source) => tokenize(grammar, `${source}\n1`).at(-1).scopes.join().includes('string');
  expect(CASES.filter(({ source }) => endsInString(injected, source) && !endsInString(plain, source))).toEqual([]);
});
