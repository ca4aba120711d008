import { MODULE_EXPORTS, UNRELATED_MODULES } from '../reference/modules';
import type { Call, Word } from '../syntax/tree';
import { memoize } from './collections';
import type { Model } from './model';

/** Whether something outside the text may give the file's packages subs that it does not show. */
function mayGetSubsFromElsewhere({ names, tree }: Model): boolean {
  const isUsed = new Set(names.uses.map(({ module }) => module));
  const requiresUnknown = [...names.modules].some(
    (it) => !isUsed.has(it) && !MODULE_EXPORTS.has(it) && !UNRELATED_MODULES.has(it),
  );
  // A library with no package of its own shares the imports of whichever script loads it.
  const last = tree.root.statements.at(-1);
  const isLibrary =
    last?.kind === 'statement' &&
    last.expression.kind === 'number' &&
    names.regionAt(last.start).packageName === 'main';
  const hasBrokenDeclaration = tree.unparsed.some(({ start }) =>
    /^(?:use|sub|require)\b/.test(tree.text.slice(start, start + 8)),
  );
  return names.mayDefineAnything || requiresUnknown || isLibrary || hasBrokenDeclaration || isUsed.has('XSLoader');
}

/** The calls and barewords that nothing can have defined or imported. */
export const undefinedTerms = memoize((model: Model): (Call | Word)[] => {
  if (mayGetSubsFromElsewhere(model)) return [];
  return model.names.namedTerms.filter((term) => {
    const { parent } = term;
    const isMention =
      term.kind === 'call'
        ? term.prefix === '&' && !term.hasParens
        : parent?.kind === 'method' && parent.invocant === term;
    return !isMention && !term.name.includes('::') && !model.names.isDefined(term.name, term.start);
  });
});
