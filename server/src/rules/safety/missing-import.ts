import type { Model } from '../../model/model';
import { mayGetSubsFromElsewhere, standsAlone, undefinedTerms } from '../../model/queries/undefinedNames';
import { CONSTANTS } from '../../reference/constants';
import { rowByName, rowNamed } from '../../reference/functions';
import { importFor, MODULES } from '../../reference/modules';
import { headOf } from '../../syntax/position';
import { addImports, addModule } from '../editing/imports';
import { fixOf } from '../editing/repairs';
import { firstTime, type Report, type Rule } from '../rule';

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
  change: 'the name is now defined',
  *check(model) {
    yield* unloadedModules(model);
    for (const term of undefinedTerms(model)) {
      const { name } = term;
      const source = CONSTANTS.has(name) || (term.kind === 'call' && !rowByName(name)) ? importFor(name) : undefined;
      if (!source) continue;
      yield {
        at: headOf(term),
        message: `Nothing in this file defines ${name}. Import it from ${source.module}.`,
        fix: () => fixOf(`Import it from ${source.module}`, addImports(model, term.start, name)),
      };
    }
  },
};

/** Any other module may load it on the way, so this holds only in a script that has none. */
function* unloadedModules(model: Model): Iterable<Report> {
  const { names } = model;
  const hasModules = [...names.modules].some((it) => !/^(?:strict|warnings|utf8|feature|vars|v?\d.*)$/.test(it));
  if (hasModules || !standsAlone(model) || mayGetSubsFromElsewhere(model)) return;
  const isNew = firstTime();
  for (const term of names.namedTerms) {
    const module = rowByName(term.name) ? undefined : rowNamed(term.name)?.module;
    if (
      !module ||
      !MODULES.get(module)?.offers ||
      MODULES.get(module)?.isLoadedByPerl ||
      term.kind !== 'call' ||
      !term.hasParens ||
      names.isDefined(term.name, term.start) ||
      !isNew(module)
    )
      continue;
    yield {
      at: headOf(term),
      message: `Nothing loads ${module}, so this call dies with "Undefined subroutine". Add "use ${module};".`,
      fix: () => fixOf(`Load ${module}`, addModule(model, term.start, module, ' ()')),
    };
  }
}
