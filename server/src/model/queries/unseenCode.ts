// Where a file runs code that it does not show.
import { memoize } from '../../common/collections';
import { CONSTANTS } from '../../reference/constants';
import { HANDLE_METHODS } from '../../reference/functions';
import { isKnownModule } from '../../reference/modules';
import { BUILTINS } from '../../syntax/keywords';
import { runsItsResult } from '../../syntax/patterns';
import type { Call, MethodCall, Node, Word } from '../../syntax/tree';
import { literalText } from '../../syntax/walk';
import { does } from '../facts/ioCall';
import type { Model } from '../model';
import { callsByHandle } from './handles';
import { nodesOf, Reach } from './search';
import { isLibrary } from './undefinedNames';

/** Whether other files have code in the packages of this one, and so share its barewords, globals and subs. */
export function sharesPackage(model: Model): boolean {
  return model.names.loadsOtherFiles || isLibrary(model);
}

/** String evals and `s///ee`, whose code sees the lexicals around them. */
export const stringEvals = memoize((model: Model): Node[] =>
  model.names.definesAtRunTime
    ? [
        ...nodesOf(model, 'call').filter(({ name }) => name === 'eval' || name === 'evalbytes'),
        ...nodesOf(model, 'pattern').filter(runsItsResult),
      ]
    : [],
);

/** Code that may be in a package of this file; in a module that may export anything; or in any other module. */
type Whose = 'ours' | 'exporter' | 'theirs' | undefined;

function whoseFunction(model: Model, term: Call | Word): Whose {
  const { names } = model;
  const { name, start } = term;
  if (names.subCalledBy(term)?.sub?.body ?? names.constants.has(names.qualify(name, start))) return undefined;
  const module = names.moduleOf(name, start) ?? /^(?!main::)(.+)::/.exec(name)?.[1];
  if (module !== undefined) return isKnownModule(module) && module !== 'subs' ? undefined : 'theirs';
  const isNoCall =
    term.kind === 'word' &&
    (term.parent?.kind === 'method' || term.parent?.kind === 'readline' || callsByHandle(model).has(term));
  if (isNoCall || CONSTANTS.has(name)) return undefined;
  return sharesPackage(model) ? 'ours' : names.mayDefineAnything ? 'exporter' : 'theirs';
}

/** Whether a call runs a sub that is neither in this file nor a well-known one. */
export function isUnseenFunction(model: Model, term: Call | Word): boolean {
  return (
    (term.kind === 'word' || term.prefix === '&' || !BUILTINS.has(term.name)) &&
    whoseFunction(model, term) !== undefined
  );
}

function whoseMethod(model: Model, call: MethodCall): Whose {
  const { name, invocant } = call;
  if (name === '') return sharesPackage(model) ? 'ours' : 'theirs';
  const isKnown = invocant.kind === 'word' && (isKnownModule(invocant.name) || HANDLE_METHODS.has(name));
  return isKnown || (model.callAt(call) && model.callAt(call)?.name !== '&' && !model.callAt(call)?.row.runsCode)
    ? undefined
    : 'theirs';
}

function loadsFile({ name, args: [argument] }: Call): boolean {
  const isModule = argument?.kind === 'string' && argument.form === 'bare' && literalText(argument) !== undefined;
  return name === 'do' || (name === 'require' && !isModule && argument?.kind !== 'number');
}

/** Each takes in the one before. `sharing` can name the barewords of this file, and `importing` may have given it some. */
export const unseenCode = memoize((model: Model): Record<'sharing' | 'importing' | 'any', Reach> => {
  const places: Record<NonNullable<Whose>, Node[]> = {
    ours: [...stringEvals(model), ...nodesOf(model, 'call').filter(loadsFile), ...nodesOf(model, 'unparsed')],
    exporter: [],
    theirs: [],
  };
  const note = (node: Node, whose: Whose): void => {
    if (whose) places[whose].push(node);
  };
  for (const term of model.names.namedTerms) note(term, whoseFunction(model, term));
  for (const call of nodesOf(model, 'method')) note(call, whoseMethod(model, call));
  for (const node of nodesOf(model, 'dereference'))
    if (node.sigil === '&') note(node, sharesPackage(model) ? 'ours' : 'theirs');
  const { ours, exporter, theirs } = places;
  return {
    sharing: new Reach(model, ours),
    importing: new Reach(model, [...ours, ...exporter]),
    any: new Reach(model, [...ours, ...exporter, ...theirs]),
  };
});

/** Where the file starts another program. */
export const commands = memoize((model: Model): Node[] => [
  ...nodesOf(model, 'call').filter(({ name }) => name === 'fork'),
  ...model.calls.filter((call) => does(call, 'run') || call.opening?.kind === 'pipe').map(({ node }) => node),
]);
