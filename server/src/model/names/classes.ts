import { addTo, memoize } from '../../common/collections';
import { CLASS_BUILDERS } from '../../reference/modules';
import { isCallOf } from '../../syntax/position';
import type { Expression, MethodCall, Node } from '../../syntax/tree';
import { flatten, literalText } from '../../syntax/walk';
import { Names } from './names';
import { ROW_NAMES } from './rows';
import { isSelf, type Callee } from './units';

// What the declarations of a file show of its classes.

/** What `has` declares. */
export interface Attribute {
  key: Node;
  /** The sub that makes its value, if none is given. */
  builder: Callee | undefined;
}

interface Classes {
  /** By full name. Only those whose accessor gives just what was put in. */
  attributes: Map<string, Attribute>;
  /** The packages whose `new` is made for them, and only keeps its arguments. */
  constructed: Set<string>;
  /** The full names of the subs outside `main` and of the attributes, by their short names. */
  byMethod: Map<string, string[]>;
  /** The short names of the methods that `around` and its like change. */
  wrapped: Set<string | undefined>;
}

export const shortNameOf = (name: string): string => name.slice(name.lastIndexOf(':') + 1);
export const packageOf = (name: string): string => name.slice(0, name.lastIndexOf('::'));

const namesIn = (node: Expression | undefined): Expression[] =>
  node?.kind === 'anonymousArray' ? flatten(node.items) : node ? [node] : [];

export const classesOf = memoize((names: Names): Classes => {
  const classes: Classes = { attributes: new Map(), constructed: new Set(), byMethod: new Map(), wrapped: new Set() };
  // A parent may have a constructor of its own.
  const heirs = new Set<string>();
  const isDeclarative = CLASS_BUILDERS.some((it) => names.modules.has(it));
  for (const term of isDeclarative ? (names.units.get(undefined)?.terms ?? []) : []) {
    const [first, ...options] = term.kind === 'call' ? flatten(term.args) : [];
    if (/^(?:around|before|after)$/.test(term.name))
      for (const it of [first, ...options].flatMap(namesIn)) classes.wrapped.add(literalText(it));
    if (term.name === 'extends') heirs.add(names.regionAt(term.start).packageName);
    if (term.name === 'has') for (const key of namesIn(first)) declare(names, classes, key, options);
  }
  for (const name of classes.constructed) {
    if (
      heirs.has(name) ||
      ['new', 'BUILD', 'BUILDARGS'].some((it) => names.subs.has(`${name}::${it}`) || classes.wrapped.has(it))
    )
      classes.constructed.delete(name);
  }
  for (const name of [...names.subs.keys(), ...classes.attributes.keys()])
    if (!name.startsWith('main::')) addTo(classes.byMethod, shortNameOf(name), name);
  return classes;
});

function declare(names: Names, { attributes, constructed }: Classes, key: Expression, options: Expression[]): void {
  const name = literalText(key) ?? '';
  const option = (wanted: string): Expression | undefined =>
    options.find((_, i) => i % 2 === 1 && literalText(options[i - 1]) === wanted);
  if (!/^\w+$/.test(name) || ['coerce', 'trigger', 'reader', 'accessor', 'init_arg'].some(option)) return;
  const made = options.length === 1 ? options[0] : (option('default') ?? option('builder'));
  const named = option('builder')?.kind === 'string' ? literalText(option('builder')) : `_build_${name}`;
  attributes.set(names.qualify(name, key.start), {
    key,
    builder: made?.kind === 'sub' ? made : names.qualify(named ?? '', key.start),
  });
  constructed.add(names.regionAt(key.start).packageName);
}

/** The calls of methods in a file, by name. */
export const methodCalls = memoize(({ units }: Names): ReadonlyMap<string, readonly MethodCall[]> => {
  const byName = new Map<string, MethodCall[]>();
  for (const { methods } of units.values()) for (const call of methods) addTo(byName, call.name, call);
  return byName;
});

/** The class that the text of an invocant shows. */
export function writtenClassOf(names: Names, invocant: Expression): string | undefined {
  if (
    isSelf(invocant) ||
    isCallOf(invocant, '__PACKAGE__') ||
    (invocant.kind === 'variable' && invocant.name === 'class')
  )
    return names.regionAt(invocant.start).packageName;
  return invocant.kind === 'word' && !names.subCalledBy(invocant) ? invocant.name : undefined;
}

/** Modules that are not read may have a method of such a name too. */
export function isCommonMethod(name: string): boolean {
  return ROW_NAMES.has(name) || !/[a-z]_[a-z]|[a-z][A-Z]|^_/.test(name);
}
