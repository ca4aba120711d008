import { memoize } from '../../common/collections';
import { nearest } from '../../common/spelling';
import { FUNCTIONS } from '../../reference/functions';
import { importFor } from '../../reference/modules';
import { subAround } from '../../syntax/position';
import type { Call, Node, Word } from '../../syntax/tree';
import { findInside } from '../../syntax/walk';
import type { Model } from '../model';
import { loadsOf } from '../names/loads';
import { isDefinedElsewhere } from './linking';

/**
 * Whether the file has no package of its own and is there to be loaded, and so shares that of the script which does:
 * it ends in a true value, or does nothing but set variables and define subs.
 */
export const isLibrary = memoize(({ names, tree }: Model): boolean => {
  const { statements } = tree.root;
  const last = statements.at(-1);
  if (!last || names.regionAt(last.start).packageName !== 'main') return false;
  if (last.kind === 'statement' && last.expression.kind === 'number') return true;
  const callsOwnSub = names.namedTerms.some((term) => names.subCalledBy(term) && !subAround(term));
  return names.subs.size > 0 && !callsOwnSub && !statements.some((it) => it.kind !== 'sub' && findInside(it, doesWork));
});

function doesWork(node: Node): boolean {
  return (
    /^(?:readline|command|while|foreach)$/.test(node.kind) ||
    (node.kind === 'call' && !/^(?:return|require|defined)$/.test(node.name))
  );
}

/** Whether something outside the text may give the file's packages subs that it does not show. */
export function mayGetSubsFromElsewhere(model: Model): boolean {
  const { names, tree } = model;
  const loadsUnknown = !model.projectContext.linked.isComplete && loadsOf(names).some(({ isOpen }) => isOpen);
  const hasBrokenDeclaration = tree.unparsed.some(({ start }) =>
    /^(?:use|sub|require)\b/.test(tree.text.slice(start, start + 8)),
  );
  return (
    names.definesAtRunTime || loadsUnknown || isLibrary(model) || hasBrokenDeclaration || names.modules.has('XSLoader')
  );
}

const FILE_BUILTINS = [...FUNCTIONS.keys()].filter((name) => /^\w{4,}$/.test(name));

/** The file builtin that a name is one slip away from. */
export function builtinLike(name: string): string | undefined {
  return name.length < 4 ? undefined : nearest(name, FILE_BUILTINS, 1);
}

/** Perl reads `start $timer` as `$timer->start`, and `new Timer` as `Timer->new`. */
export const mayBeMethod = ({ hasParens, prefix, args: [first] }: Call): boolean =>
  !hasParens && prefix !== '&' && first?.kind !== 'string' && first?.kind !== 'number';

/** The calls and barewords that nothing can have defined or imported. */
export const undefinedTerms = memoize((model: Model): (Call | Word)[] => {
  if (mayGetSubsFromElsewhere(model)) return [];
  const terms = model.names.namedTerms.filter((term) => {
    const { parent } = term;
    const isMention =
      term.kind === 'call'
        ? term.prefix === '&' && !term.hasParens
        : parent?.kind === 'method' && parent.invocant === term;
    return (
      !isMention &&
      !term.name.includes('::') &&
      !model.names.isDefined(term.name, term.start) &&
      !isDefinedElsewhere(model, term)
    );
  });
  // A package that calls subs which it does not have is completed by another file, unless it is that of a script.
  const packageOf = ({ start }: Call | Word): string => model.names.regionAt(start).packageName;
  const isForeign = (term: Call | Word): boolean =>
    term.kind === 'call' && !mayBeMethod(term) && !importFor(term.name) && !builtinLike(term.name);
  const partial = new Set(terms.filter(isForeign).map(packageOf));
  const isScript = standsAlone(model);
  // So is one that has no subs at all, as in a file that `do` loads for its value.
  const isFragment = (name: string): boolean =>
    partial.has(name) || (name !== 'main' && !isScript && model.names.subs.size === 0);
  return terms.filter((term) => (isScript && packageOf(term) === 'main') || !isFragment(packageOf(term)));
});

/** Whether the file is a script that loads none of its project, so that a sub which it lacks is a mere mistake. */
export function standsAlone({ text, projectContext }: Model): boolean {
  return text.startsWith('#!') && projectContext.linked.libraries.length === 0;
}
