import { memoize } from '../../common/collections';
import type { Model } from '../../model/model';
import { builtinLike, mayBeMethod, undefinedTerms } from '../../model/queries/undefinedNames';
import { isModification } from '../../model/queries/variables';
import { takesCount } from '../../reference/argumentCounts';
import { FUNCTIONS, PRINTERS } from '../../reference/functions';
import { BUILTINS } from '../../syntax/keywords';
import { headOf, statementOf } from '../../syntax/position';
import { variablesIn } from '../../syntax/template';
import type { Call } from '../../syntax/tree';
import { flatten } from '../../syntax/walk';
import { replace } from '../editing/edits';
import { fixOf, NO_FIT, withheld } from '../editing/repairs';
import type { Edit, Rule } from '../rule';

export const misspelledFunction: Rule = {
  id: 'misspelled-function',
  level: 'error',
  summary: 'A name is one slip away from a file builtin, and nothing defines it.',
  why: 'Perl notices an unknown function only when it gets there, and `closdir $dh` even compiles as a method call.',
  silentOn:
    'A file where anything may define the name, as for `missing-import`; `start $timer`, where the variable may hold an object.',
  bad: 'opendir(my $dh, $dir) or die "Cannot list \'$dir\': $!";\nclosdir($dh);',
  good: 'opendir(my $dh, $dir) or die "Cannot list \'$dir\': $!";\nclosedir($dh);',
  fix: 'Unsafe: writes the builtin.',
  change: 'the builtin now runs',
  *check(model) {
    for (const term of undefinedTerms(model)) {
      if (term.kind !== 'call' || term.prefix !== '') continue;
      const meant = builtinLike(term.name);
      if (!meant || (mayBeMethod(term) && mayHaveMethod(model, term))) continue;
      yield {
        at: headOf(term),
        message: `There is no function ${term.name}. Did you mean ${meant}?`,
        fix: () =>
          mayTake(meant, term)
            ? fixOf(`Write ${meant}`, replace(headOf(term), meant), asHandle(model, meant, term) ?? NO_FIT)
            : withheld(`${meant} does not take these arguments.`),
      };
    }
  },
};

/** A variable may hold any object, unless the file uses it as a handle or a path. */
function mayHaveMethod(model: Model, { name, args: [first] }: Call): boolean {
  if (model.names.allSubs.some((it) => it.name === name)) return true;
  if (first?.kind !== 'variable' || first.sigil !== '$') return false;
  return !handlesAndPaths(model).has(model.names.symbols.of(first));
}

const handlesAndPaths = memoize(
  ({ calls, names }: Model) =>
    new Set(
      calls.flatMap(({ handle, paths }) => [
        handle?.symbol,
        ...paths.flatMap(({ node }) => variablesIn(node)).map((it) => names.symbols.of(it)),
      ]),
    ),
);

/** C's `fprintf` has a comma after its handle, and Perl's printers have none. */
function asHandle(model: Model, builtin: string, { name, args: [first, second] }: Call): Edit[] | undefined {
  if (!PRINTERS.has(builtin) || !first || (name !== 'fprintf' && first.kind !== 'word')) return [];
  const handle = first.kind === 'word' ? first.name : `{${model.source(first)}}`;
  return second && [replace({ start: first.start, end: second.start }, `${handle} `)];
}

const PLACES = new Set(['variable', 'subscript', 'dereference', 'assignment', 'declaration']);

/** Perl checks the use of a builtin as it compiles, which it did not do for the unknown name. */
function mayTake(builtin: string, call: Call): boolean {
  const { args, hasParens } = call;
  if (isModification(call) && statementOf(call).kind !== 'foreach') return false;
  // Without parentheses, a unary builtin would leave the other arguments behind.
  if (!takesCount(builtin, args.length) || (!hasParens && args.length > 1 && BUILTINS.get(builtin) === 'unary'))
    return false;
  const parameters = FUNCTIONS.get(builtin)?.parameters ?? [];
  const changed = parameters[0] === 'VARIABLE' ? args : args.filter((_, i) => parameters[i] === 'BUFFER');
  return flatten(changed).every(({ kind }) => PLACES.has(kind));
}
