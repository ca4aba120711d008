// What the methods of a package put in a field of their object holds in all of them, if nothing else sets that field.
import { addTo } from '../../common/collections';
import { isCallOf } from '../../syntax/position';
import type { Node, Tree } from '../../syntax/tree';
import { literalText, pathTo } from '../../syntax/walk';
import type { Findings } from '../effects/flow';
import { returned, shared } from '../facts/derive';
import { directory } from '../facts/directory';
import { handleState } from '../facts/handle';
import { join } from '../facts/join';
import { readOfNewline } from '../facts/lineEnd';
import type { Value } from '../facts/value';
import { isModification } from '../names/references';
import type { Unit } from '../names/units';

const FILLS_FIELD = /\bbless\b|\$(?:self|this)(?:->)?\{['"]?\w+['"]?\}\s*(?:=[^=~]|,\s*['"])/;

const verdicts = new WeakMap<object, boolean>();

export function mayFillFields({ text }: Tree, { sub, touchesFiles, stamp }: Unit): boolean {
  if (!sub || !touchesFiles) return false;
  if (!verdicts.has(stamp)) verdicts.set(stamp, FILLS_FIELD.test(text.slice(sub.start, sub.end)));
  return verdicts.get(stamp) === true;
}

export interface ClassField {
  value: Value;
  /** The places that read it. */
  uses: Node[];
}

/** Each costs a search of the text. */
const MAX_FIELDS = 30;

export function classFields(tree: Tree, found: readonly Findings[]): Map<string, ClassField> {
  const stores = new Map<string, { value: Value; keys: Set<Node> }[]>();
  for (const { fields } of found) for (const [name, store] of fields) addTo(stores, name, store);
  const fields = new Map<string, ClassField>();
  let searches = 0;
  for (const [name, all] of stores) {
    const value = returned(all.map((it) => it.value).reduce(join));
    const handle = value.get(handleState);
    const key = name.slice(name.lastIndexOf(':') + 1);
    // One method may read a line and another chomp it.
    const isWanted = handle?.openings.length ?? (all.length === 1 && (readOfNewline(value) ?? value.get(directory)));
    if (!isWanted || !/^\w+$/.test(key) || searches++ >= MAX_FIELDS) continue;
    const uses = usesOf(tree, key, new Set(all.flatMap(({ keys }) => [...keys])));
    if (uses)
      fields.set(name, {
        value: shared(handle ? value.with(handleState, { ...handle, isFromField: true }) : value),
        uses,
      });
  }
  return fields;
}

/** Nothing if the key stands anywhere else that may set it. */
function usesOf({ text, root }: Tree, key: string, known: ReadonlySet<Node>): Node[] | undefined {
  const uses: Node[] = [];
  for (const { index } of text.matchAll(new RegExp(`(?<![\\w$@%])${key}\\b`, 'g'))) {
    const node = pathTo(root, index).findLast(({ kind }) => kind !== 'text');
    if (!node || literalText(node) !== key || known.has(node)) continue;
    const element = node.parent?.kind === 'subscript' ? node.parent : undefined;
    const isEmptied =
      isCallOf(element?.parent, 'undef', 'delete') ||
      /^['"]?\s*(?:\}\s*=|=>)\s*undef\b/.test(text.slice(index + key.length, index + key.length + 30));
    if (isEmptied) continue;
    if (!element || isModification(element) || element.parent?.kind === 'dereference') return undefined;
    uses.push(element);
  }
  return uses;
}
