import { memoize } from '../../common/collections';
import { isBeforeArrow } from '../../syntax/slips';
import type { Node } from '../../syntax/tree';
import { findInside, literalText } from '../../syntax/walk';
import { handleState } from '../facts/handle';
import { origin } from '../facts/origin';
import { Model } from '../model';
import { shownOf, type Shown } from './provenance';
import { nodesOf } from './search';

// The ways in which code can reach a bareword handle without writing it as one.

/** The handles of calls that may be names in strings, with the texts that the file shows for each. */
export const symbolicHandles = memoize((model: Model) => {
  const byVariable = new Map<unknown, Shown['texts']>();
  return model.calls.flatMap(({ handle, opening }) => {
    if (!handle || opening || handle.node.kind === 'word' || handle.value.get(handleState)?.openings.length) return [];
    const key = handle.symbol?.declaration ?? (handle.symbol?.isNamedGlobal ? handle.symbol : handle.node);
    const texts = byVariable.get(key) ?? shownOf(model, handle.node).texts;
    byVariable.set(key, texts);
    return texts.length > 0 || handle.value.get(origin) ? [{ node: handle.node, texts }] : [];
  });
});

const isStash = (node: Node): boolean => node.kind === 'variable' && node.name.endsWith('::');

const stashes = ({ names }: Model): Node[] =>
  names.symbols.all.flatMap(({ name, references }) => (/^%(?:.*::)?$/.test(name) ? references.filter(isStash) : []));

const constantKeyOf = ({ parent }: Node): string | undefined =>
  parent?.kind === 'subscript' ? literalText(parent.index) : undefined;

/** Where the file looks in a symbol table for a name that it works out: `$main::{$name}`, `*{"main::$name"}`. */
export const symbolTableUses = memoize((model: Model): Node[] => {
  const isRead = (it: Node): boolean => it.parent?.kind !== 'assignment' || it.parent.target !== it;
  const isBuilt = (it: Node): boolean => it.kind === 'string' && literalText(it) === undefined;
  const globs = /\*\s*(?:#|\{\s*["\w#])/.test(model.text) ? nodesOf(model, 'dereference') : [];
  return [
    ...stashes(model).filter((it) => constantKeyOf(it) === undefined),
    ...globs.filter((it) => it.sigil === '*' && isRead(it) && findInside(it.target, isBuilt)),
    ...model.names.namedTerms.filter(({ name }) => name.endsWith('qualify_to_ref')),
  ];
});

/** The texts that can name a handle: `">&LOG"`, `qw(LOG)`, `'*main::LOG'`, `format LOG_TOP`, and the start of `"LOG$n"`. */
export const namesInText = memoize((model: Model) => {
  const whole = new Set(nodesOf(model, 'format').map(({ name }) => name.replace(/_TOP$/, '')));
  for (const string of nodesOf(model, 'string')) {
    const isKey = string.form === 'bare' && (string.parent?.kind === 'subscript' || isBeforeArrow(model.tree, string));
    const name = isKey ? undefined : /^\s*\\?\*?(\w+)\s*$/.exec(literalText(string) ?? '')?.[1];
    if (name !== undefined) whole.add(name);
  }
  for (const key of stashes(model).flatMap((it) => constantKeyOf(it) ?? [])) whole.add(key);
  for (const [, name = ''] of model.code(model.tree.root).matchAll(/(?:[<>]&=?\s*|::)(\w+)/g)) whole.add(name);
  const starts = symbolicHandles(model).flatMap(({ texts }) => texts.filter(({ atStart }) => atStart));
  for (const { text, atEnd } of starts) if (atEnd) whole.add(text.toUpperCase()).add(text);
  return { whole, starts: [...new Set(starts.flatMap(({ text, atEnd }) => (atEnd ? [] : text)))] };
});

export function isNamedInText(model: Model, name: string): boolean {
  const { whole, starts } = namesInText(model);
  return whole.has(name) || starts.some((start) => name.startsWith(start));
}
