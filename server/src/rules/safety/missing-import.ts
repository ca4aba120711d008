import { undefinedTerms } from '../../model/queries/undefinedNames';
import { CONSTANTS } from '../../reference/constants';
import { importFor } from '../../reference/modules';
import { headOf } from '../../syntax/surroundings';
import { fixOf } from '../editing/edits';
import { addImports } from '../editing/imports';
import type { Rule } from '../rule';

const FUNCTIONS = new Set(
  'tempfile tempdir find finddepth copy move make_path remove_tree mkpath rmtree path catfile catdir bsd_glob'.split(
    ' ',
  ),
);

export const missingImport: Rule = {
  id: 'missing-import',
  level: 'error',
  summary: 'A file function or an Fcntl constant is used but never imported.',
  why: 'An unknown function dies when it is reached. An unknown constant does not compile under `use strict`, and without it is a string that counts as 0, so no lock is taken.',
  silentOn:
    'A file where anything may define the name: a module that is not known, `require`, `do`, a string `eval`, a glob assignment or `AUTOLOAD`; a library with no package of its own; a package that calls other subs which it does not have.',
  bad: 'use Fcntl;\nflock($fh, LOCK_EX) or die "Cannot lock: $!";',
  good: 'use Fcntl qw(:flock);\nflock($fh, LOCK_EX) or die "Cannot lock: $!";',
  fix: 'Unsafe: adds the `use` line.',
  *check(model) {
    for (const term of undefinedTerms(model)) {
      const { name } = term;
      const source = CONSTANTS.has(name) || (term.kind === 'call' && FUNCTIONS.has(name)) ? importFor(name) : undefined;
      if (!source) continue;
      yield {
        at: headOf(term),
        message: `Nothing in this file defines ${name}. Import it from ${source.module}.`,
        fix: () => fixOf(`Import it from ${source.module}`, addImports(model, term.start, name)),
      };
    }
  },
};
