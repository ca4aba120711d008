// node bench/agreement.mjs FOLDER: what did not parse, and each line where Perl::Critic and we differ.
import { readFileSync } from 'node:fs';
import { check, CRITIC_FLAGS, filesOf, output } from './lib/corpus.mjs';

const POLICIES = {
  'InputOutput::ProhibitTwoArgOpen': 'two-arg-open',
  'InputOutput::RequireCheckedOpen': 'unchecked-open',
};
const files = filesOf(process.argv[2]);
const { findings, unparsed } = check(files);
const ours = new Set(
  findings
    .filter(({ rule }) => Object.values(POLICIES).includes(rule))
    .map((it) => [it.rule, it.file, it.line].join('\t')),
);
const theirs = new Set(
  output('perlcritic', [...CRITIC_FLAGS, '--quiet', '--verbose', '%p\t%f\t%l\n', ...files])
    .replace(/^\S+/gm, (policy) => POLICIES[policy])
    .split('\n')
    .filter(Boolean),
);

function list(title, keys, others) {
  const only = [...keys].filter((key) => !others.has(key)).sort();
  console.log(`\n${title}: ${only.length} of ${keys.size}`);
  for (const [rule, file, line] of only.map((key) => key.split('\t'))) {
    console.log(`${rule} ${file}:${line}: ${readFileSync(file, 'latin1').split('\n')[line - 1].trim()}`);
  }
}

console.log(`${files.length} files; not parsed whole:`, unparsed);
list('Only Perl::Critic', theirs, ours);
list('Only perl-file-io', ours, theirs);
