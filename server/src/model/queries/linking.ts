// Puts the libraries that a file loads together, and answers what rules ask about them.
import { addTo } from '../../common/collections';
import { isCallOf } from '../../syntax/position';
import type { Call, Node, Variable, Word } from '../../syntax/tree';
import { pathTo } from '../../syntax/walk';
import { externalSubCalledBy, type ExternalSummary } from '../effects/externalSubs';
import type { ExternalPlace, Step } from '../facts/export';
import { Model } from '../model';
import { shortNameOf, writtenClassOf } from '../names/classes';
import { loadAt, loadsOf, type Load } from '../names/loads';
import type { Library, Linked } from '../projectContext';

/** One load, by the file itself or by one of its libraries. */
export interface Link {
  load: Load;
  /** The library that asks; nothing for the file itself. */
  by: Library | undefined;
  /** `self` where it leads back to the file; nothing where it is not found, or not read. */
  library: Library | 'self' | undefined;
  isBeside: boolean;
}

export function librariesOf(links: readonly Link[]): Library[] {
  return [...new Set(links.flatMap(({ library }) => (typeof library === 'object' ? library : [])))];
}

export function link(packages: readonly string[], links: readonly Link[]): Linked {
  const libraries = librariesOf(links);
  const subs = new Map<string, ExternalSummary>();
  const owners = new Map<string, Library>();
  const define = (name: string, sub: ExternalSummary | undefined, owner: Library): void => {
    // Which of two subs of one name holds depends on the order in which they are loaded.
    if ((owners.get(name) ?? owner) !== owner) subs.delete(name);
    else if (sub && !owners.has(name)) subs.set(name, sub);
    if (!owners.has(name)) owners.set(name, owner);
  };
  for (const library of libraries) for (const [name, sub] of library.subs) define(name, sub, library);

  const byMethod = new Map<string, string[]>();
  for (const name of owners.keys()) if (!name.startsWith('main::')) addTo(byMethod, shortNameOf(name), name);
  const loads = new Map<string, ExternalSummary>();
  const autodieModules: string[] = [];
  for (const { load, library, by } of links) {
    if (typeof library !== 'object') continue;
    const { module = '', packageName, path, requests } = load;
    for (const name of importedBy(load, library))
      define(`${packageName}::${name}`, library.subs.get(`${module}::${name}`), library);
    if (!by && library.onLoad && path && !module) loads.set(path, library.onLoad);
    if (!by && library.bringsAutodie && requests?.length !== 0) autodieModules.push(module);
  }
  for (const [method, [only = '', other]] of byMethod)
    if (!other && subs.has(only)) subs.set(`->${method}`, subs.get(only) as ExternalSummary);
  const isKnown = ({ load, library }: Link): boolean =>
    !(load.module === undefined || packages.includes(load.packageName)) ||
    library === 'self' ||
    (library ? !library.isOpen : !load.isOpen);
  return {
    subs,
    loads,
    libraries,
    defined: new Set(owners.keys()),
    autodieModules,
    isComplete: libraries.length > 0 && links.every(isKnown),
    unread: links.flatMap(({ load, library }) => (library ? [] : load)),
    beside: new Set(links.flatMap(({ load, by, isBeside }) => (!by && isBeside ? (load.path ?? []) : []))),
  };
}

/** A tag is taken to hold every sub and constant. */
function importedBy({ module, requests }: Load, { exports, subs, otherNames }: Library): readonly string[] {
  if (!requests) return exports;
  const prefix = `${module ?? ''}::`;
  const all = (): string[] =>
    [...subs.keys(), ...otherNames].flatMap((name) => (name.startsWith(prefix) ? name.slice(prefix.length) : []));
  return requests.flatMap((name) =>
    name !== undefined && /^&?\w+$/.test(name) ? name.replace('&', '') : [...exports, ...all()],
  );
}

export function isDefinedElsewhere(
  { names, projectContext: { linked } }: Model,
  { name, start }: Call | Word,
): boolean {
  const full = names.qualify(name, start);
  return linked.defined.has(full) || linked.libraries.some(({ otherNames }) => otherNames.has(full));
}

/** The sub of another file that a call runs, or what the file does that it loads. */
export function externalCodeAt(model: Model, node: Node): ExternalSummary | undefined {
  if (isCallOf(node, 'require', 'do')) return model.external.loads.get(loadAt(model.names, node)?.path ?? '');
  if (node.kind !== 'method') return isNamedTerm(node) ? externalSubCalledBy(model, node) : undefined;
  const { subs } = model.external;
  return subs.get(`${writtenClassOf(model.names, node.invocant) ?? ''}::${node.name}`) ?? subs.get(`->${node.name}`);
}

const isNamedTerm = (node: Node): node is Call | Word => node.kind === 'call' || node.kind === 'word';

/** Where a step was really taken, if the code at an offset is a call that leads into another file. */
export function externalPlaceOf(model: Model, offset: number, step: Step): ExternalPlace | undefined {
  if (model.external.subs.size + model.external.loads.size === 0) return undefined;
  const node = pathTo(model.tree.root, offset).findLast(
    (it) => it.start === offset && externalCodeAt(model, it)?.places[step],
  );
  return node && externalCodeAt(model, node)?.places[step];
}

export function liesBeside({ projectContext: { linked } }: Model, path: string): boolean {
  return linked.beside.has(path);
}

/** What other files do with a handle that this one opens. One that `shares` it counts on it, or leaves it open. */
export function useElsewhere(model: Model, word: Word): 'shares' | 'names' | undefined {
  const { lent, linked } = model.projectContext;
  const full = model.names.qualify(word.name, word.start);
  const isShared =
    lent.has(full) ||
    isHookedElsewhere(model, word) ||
    linked.libraries.some(({ borrowed, leftOpen }) => borrowed.includes(full) || leftOpen.includes(full));
  if (isShared) return 'shares';
  return linked.libraries.some(({ barewords }) => barewords.has(word.name)) ? 'names' : undefined;
}

/** Whether a library opens the handle, and one has code that runs by itself, as a destructor does. */
export function isHookedElsewhere(model: Model, node: Variable | Word): boolean {
  return (
    model.projectContext.linked.libraries.some(({ hasHooks }) => hasHooks) && opensElsewhere(model, node).length > 0
  );
}

/** The loads, by the file or by its libraries, whose code is not known. */
export function unreadLoads({ names, projectContext }: Model): readonly Load[] {
  return projectContext.linked.unread ?? loadsOf(names);
}

/** Whether the file says where to look for modules, as one does that has some of its own, and not all of them are known. */
export function hasUnreadOwnModules(model: Model): boolean {
  const { names } = model;
  const extendsPath = names.modules.has('lib') || names.symbols.findGlobal('@', 'INC') !== undefined;
  return extendsPath && unreadLoads(model).length > 0;
}

export const hasUnreadFile = (model: Model): boolean => unreadLoads(model).some(({ module }) => module === undefined);

/** Where the libraries open a bareword or a package variable. */
export function opensElsewhere({ names, projectContext }: Model, node: Variable | Word): ExternalPlace[] {
  const key = names.symbols.keyOf(names.symbols.of(node))?.replace(/^\*/, '') ?? '';
  return projectContext.linked.libraries.flatMap(({ opened }) => opened.get(key) ?? []);
}

export { loadAt } from '../names/loads';
export { staticPath } from '../names/staticPaths';
