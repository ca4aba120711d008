// One walk through one unit.
import { memoize } from '../../common/collections';
import { DOWNLOAD_CALLBACKS } from '../../reference/modules';
import { subAround } from '../../syntax/position';
import { countWhile } from '../../syntax/sorted';
import { switchesOf } from '../../syntax/switches';
import type { Block, Node, Sub, Tree } from '../../syntax/tree';
import { closest, literalText, unwrap } from '../../syntax/walk';
import {
  contextAt,
  directoriesAmong,
  enterContext,
  NO_CONTEXT,
  withUnseenCallers,
  type Context,
} from '../effects/context';
import type { Flow } from '../effects/flow';
import { argumentAt, argumentsFor } from '../effects/inputs';
import { store } from '../effects/places';
import { packedBy } from '../facts/bytes';
import { handleState } from '../facts/handle';
import { lineEnd, newlineFrom } from '../facts/lineEnd';
import { origin } from '../facts/origin';
import { constant, matters, numeric, unknown } from '../facts/value';
import type { Names } from '../names/names';
import { isModification } from '../names/references';
import { declare } from './assignments';
import { leave, runBlock, runDeferred } from './control';
import { evaluate } from './evaluate';

/** The units that change `$/` for others. */
const separatorChangers = memoize(({ special }: Names): (Sub | undefined)[] =>
  special.separator.references.filter(isModification).flatMap((reference) => {
    const isConfined =
      reference.parent?.kind === 'declaration' &&
      closest(reference, (node) => node.kind === 'block')?.parent !== undefined;
    return isConfined ? [] : [subAround(reference)];
  }),
);

export function startsWithOtherSeparator(tree: Tree, names: Names, sub: Sub | undefined): boolean {
  return switchesOf(tree).setsSeparator || separatorChangers(names).some((changer) => changer !== sub);
}

/** Leaves the flow in the state in which the unit ends. */
export function runUnit(flow: Flow, context: Context): void {
  const { tree, sub, special } = flow;
  const isChanged = startsWithOtherSeparator(tree, flow.names, sub);
  flow.refine(special.separator, isChanged ? unknown() : constant('\n'));
  enterContext(flow, context);
  if (sub?.body) runSub(flow, sub, sub.body);
  else if (!sub) runFile(flow, isChanged);
}

function runFile(flow: Flow, hasOtherSeparator: boolean): void {
  const { readsLines, chomps } = switchesOf(flow.tree);
  const { root } = flow.tree;
  if (readsLines) {
    const end = chomps || hasOtherSeparator ? undefined : newlineFrom(root);
    flow.refine(flow.special.topic, unknown().set(origin, root.statements[0]).set(lineEnd, end));
  }
  runBlock(flow, root);
  const symbols = flow.names.symbols.all.filter(({ owner, declaration }) => !owner || !declaration);
  const directories = directoriesAmong(flow, symbols);
  flow.found.ending = directories.size > 0 ? { ...NO_CONTEXT, directories } : NO_CONTEXT;
  for (const symbol of flow.names.isLoaded ? symbols : []) {
    const mayBeHandle =
      symbol.name.startsWith('*') || (symbol.isNamedGlobal && flow.state.get(symbol.slot)?.get(handleState));
    const value = mayBeHandle && flow.state.get(symbol.slot) ? flow.read(symbol) : undefined;
    if (value && matters(value) && !value.get(handleState)?.closedBy) flow.found.leftOpen.set(symbol, value);
  }
  if (flow.endBlocks.size === 0) return;
  // The script may end sooner than its text does.
  const context = withUnseenCallers(contextAt(flow, symbols, { reachesFiles: true, reachesCommands: true }));
  for (const block of flow.endBlocks) runDeferred(flow, block, context);
}

function runSub(flow: Flow, sub: Sub, body: Block): void {
  flow.refine(flow.special.arguments, numeric(0));
  if (isGivenDownload(sub)) argumentAt(flow, 0).set(packedBy, sub);
  flow.special.aliases.forEach((alias, index) => {
    flow.refine(alias, argumentAt(flow, index));
  });
  sub.parameters.forEach((parameter, index) => {
    const declaration = parameter.kind === 'assignment' ? parameter.target : parameter;
    if (parameter.kind === 'assignment') evaluate(flow, parameter.value);
    if (declaration.kind === 'declaration') declare(flow, declaration);
    store(flow, declaration, argumentsFor(flow, declaration, index));
  });
  const result = runBlock(flow, body);
  const last = body.statements.at(-1);
  leave(flow, last?.kind === 'statement' ? unwrap(last.expression) : body, result);
  flow.state = flow.exits.meet(flow.state);
}

function isGivenDownload(sub: Sub): boolean {
  const { parent } = sub;
  const siblings: Node[] = parent && 'items' in parent ? parent.items : parent?.kind === 'method' ? parent.args : [];
  return DOWNLOAD_CALLBACKS.has(
    literalText(siblings[countWhile(siblings, ({ start }) => start < sub.start) - 1]) ?? '',
  );
}
