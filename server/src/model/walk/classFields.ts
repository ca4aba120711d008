// What the methods of a package put in a field of their object holds in all of them, if nothing else sets that field.
import { addTo } from '../../common/collections';
import { HANDLE_METHODS } from '../../reference/functions';
import { MODULES } from '../../reference/modules';
import { isCallOf } from '../../syntax/position';
import { countWhile } from '../../syntax/sorted';
import type { Node, Tree } from '../../syntax/tree';
import { literalText, pathTo } from '../../syntax/walk';
import type { Findings } from '../effects/flow';
import { returned, shared } from '../facts/derive';
import { directory } from '../facts/directory';
import { handleState, type HandleState } from '../facts/handle';
import { join } from '../facts/join';
import { readOfNewline } from '../facts/lineEnd';
import { objectClass } from '../facts/objectClass';
import { nothing, type Value } from '../facts/value';
import { classesOf, methodCalls } from '../names/classes';
import { Names } from '../names/names';
import { assignedValue, isModification } from '../names/references';
import { rowOf } from '../names/rows';
import type { Callee } from '../names/units';

export interface ClassField {
  value: Value;
  /** The places that read it. */
  uses: Node[];
}

/** Each costs a search of the text. */
const MAX_FIELDS = 30;

export function classFields(
  tree: Tree,
  names: Names,
  found: readonly Findings[],
  resultOf: (builder: Callee) => Value | undefined,
): Map<string, ClassField> {
  const stores = new Map<string, { value: Value; keys: Set<Node> }[]>();
  for (const { fields } of found) for (const [name, store] of fields) addTo(stores, name, store);
  for (const [name, { key, builder }] of classesOf(names).attributes) {
    const value = builder && resultOf(builder);
    if (value ?? stores.has(name)) addTo(stores, name, { value: value ?? nothing(), keys: new Set([key]) });
  }
  const fields = new Map<string, ClassField>();
  let searches = 0;
  for (const [name, all] of stores) {
    const value = returned(all.map((it) => it.value).reduce(join));
    const handle = value.get(handleState);
    const key = name.slice(name.lastIndexOf(':') + 1);
    // One method may read a line and another chomp it.
    const isWanted =
      handle?.openings.length ??
      (all.length === 1 && (readOfNewline(value) ?? value.get(directory) ?? MODULES.has(value.get(objectClass) ?? '')));
    if (!isWanted || !/^\w+$/.test(key) || searches++ >= MAX_FIELDS) continue;
    const uses = usesOf(tree, names, key, new Set(all.flatMap(({ keys }) => [...keys])));
    const known = shared(value);
    // Any method may be the one that unbuffers it.
    const mayAutoflush = handle?.mayAutoflush ?? (mayUnbuffer(names) || undefined);
    if (handle)
      known.set(handleState, {
        ...(known.get(handleState) as HandleState),
        isFromObject: true,
        isCopied: true,
        mayAutoflush,
        path: undefined,
      });
    if (uses) fields.set(name, { value: known, uses });
  }
  return fields;
}

function mayUnbuffer(names: Names): boolean {
  return (
    names.symbols.findGlobal('$', '|') !== undefined ||
    [...methodCalls(names).keys()].some((it) => HANDLE_METHODS.get(it)?.does === 'autoflush')
  );
}

/** Nothing if the key stands anywhere else that may set it. */
function usesOf({ text, root }: Tree, names: Names, key: string, known: ReadonlySet<Node>): Node[] | undefined {
  const uses: Node[] = [];
  for (const { index } of text.matchAll(new RegExp(`(?<![\\w$@%])${key}\\b`, 'g'))) {
    const node = pathTo(root, index).findLast(({ kind }) => kind !== 'text');
    if (node?.kind === 'method' && node.nameStart === index) {
      if (node.args.length > 0) return undefined;
      uses.push(node);
    }
    if (!node || literalText(node) !== key || known.has(node)) continue;
    // An operator, or a function that is known, sets no field of that name.
    if (node.parent?.kind === 'binary' || (node.parent && rowOf(names, node.parent))) continue;
    const element = node.parent?.kind === 'subscript' ? node.parent : undefined;
    const next = element ? assignedValue(element) : siblingAfter(node);
    const isEmptied = isCallOf(element?.parent, 'undef', 'delete') || isCallOf(next, 'undef');
    if (isEmptied) continue;
    if (!element || isModification(element) || element.parent?.kind === 'dereference') return undefined;
    uses.push(element);
  }
  return uses;
}

function siblingAfter(node: Node): Node | undefined {
  const { parent } = node;
  const all: Node[] =
    parent && 'items' in parent ? parent.items : parent && 'args' in parent && parent.kind !== 'use' ? parent.args : [];
  return all[countWhile(all, ({ start }) => start <= node.start)];
}
