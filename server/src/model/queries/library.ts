// What other files can see of this one.
import { memoize } from '../../common/collections';
import { FUNCTIONS } from '../../reference/functions';
import { soundsLike } from '../../reference/guesses';
import { importFor } from '../../reference/modules';
import { headOf, isCallOf, subAround } from '../../syntax/position';
import { templateOf } from '../../syntax/template';
import type { Node, Quoted, Span, Sub } from '../../syntax/tree';
import { findInside, flatten, literalText } from '../../syntax/walk';
import { exportSummary, type ExternalSummary } from '../effects/externalSubs';
import { declaredSummary, type Summary } from '../effects/summary';
import type { ExternalPlace } from '../facts/export';
import { madeFrom } from '../facts/input';
import { generaliser } from '../facts/template';
import { Model } from '../model';
import { classesOf, methodCalls } from '../names/classes';
import { implicitSubs } from '../names/implicitCalls';
import { requestsOf } from '../names/imports';
import { foreignNames, includesOf, loadsOf } from '../names/loads';
import { assignedValue, isModification } from '../names/references';
import type { Callee, Unit } from '../names/units';
import type { CodeNeeds, Library } from '../projectContext';
import { schedulerOf } from '../walk/analysis';
import { shellCommandOf } from './commands';
import { namesMade } from './dataFiles';
import { namesInText, symbolTableUses } from './handleNames';
import { callsByHandle, openingsByHolder } from './handles';
import { bySub, lifetimeIn } from './lifetime';
import { barewordOf, namedHandleOf, returnedOpens } from './openings';
import { callsIn } from './order';
import { opensByName } from './reopening';
import { nodesOf } from './search';
import { builtinLike } from './undefinedNames';
import { wayInto } from './way';

export const codeNeedsOf = memoize((model: Model): CodeNeeds => {
  const { names } = model;
  const loads = loadsOf(names);
  const mayFind = names.isLoaded || loads.some(({ path }) => path);
  return {
    loads,
    includes: includesOf(names),
    packages: [...new Set(names.regions.map(({ packageName }) => packageName))],
    foreignNames: mayFind ? [...foreignNames(names)] : [],
    methods: mayFind ? [...methodCalls(names).keys()] : [],
    hasDoubtfulNames: mayFind && hasDoubtfulNames(model),
    hasNamedHandles: mayFind && model.calls.some((call) => namedHandleOf(model, call)),
  };
});

const isNearFileFunction = (name: string): boolean =>
  importFor(name) !== undefined ||
  (/^[a-z_]{4,11}$/i.test(name) && !FUNCTIONS.has(name) && builtinLike(name) !== undefined);

function hasDoubtfulNames(model: Model): boolean {
  const { names } = model;
  if (names.definesAtRunTime || names.isLoaded) return false;
  const opened = new Set(model.calls.flatMap(({ opening, handle }) => (opening ? handle?.symbol : [])));
  return (
    model.calls.some(
      (call) => !opened.has(call.handle?.symbol) && barewordOf(model, call) && call.handle?.symbol?.name !== '*DATA',
    ) ||
    [...foreignNames(names)].some(
      (name) => !names.importedFrom.has(name) && isNearFileFunction(name.slice(name.lastIndexOf(':') + 1)),
    )
  );
}

/** A sub with no file operation that shares the globals of a script is worth its walk up to so many statements. */
const MAX_PLAIN_SUB = 40;

/** The model must be made with `isLoaded`. */
export function libraryOf(model: Model, location: string, placeOf: (span: Span) => ExternalPlace): Library {
  const { names, tree } = model;
  const scheduler = schedulerOf(tree, names, model.external);
  const { graph, alone } = scheduler;
  const closures = new Set<Callee>();
  const send = (summary: Summary): ExternalSummary =>
    exportSummary(
      summary,
      names.symbols,
      (node) => placeOfStep(model, node, placeOf),
      (callee) => {
        // A closure may give itself.
        const inner = closures.has(callee) ? undefined : alone.summaryOf(callee);
        closures.add(callee);
        const sent = inner && send(inner);
        if (inner) closures.delete(callee);
        return sent;
      },
    );
  const wrappers = new Map(returnedOpens(model).map((call) => [call.sub, call]));
  const subs = new Map<string, ExternalSummary | undefined>();
  const { attributes, constructed } = classesOf(names);
  for (const name of [...attributes.keys(), ...[...constructed].map((it) => `${it}::new`)])
    if (alone.followingOf(name)) subs.set(name, send(declaredSummary(name)));
  for (const [name, unit] of names.subs) {
    const { sub } = unit;
    const isWorthAWalk = name.startsWith('main::')
      ? sub?.body && (graph.isNearFiles(unit) || unit.size <= MAX_PLAIN_SUB)
      : alone.followingOf(name);
    const summary = isWorthAWalk ? alone.summaryOf(name) : undefined;
    const external = summary && send(summary);
    if (external?.reachesFiles && opensByName(model)) external.runsOtherCode = true;
    const open = wrappers.get(sub);
    if (external && open) external.returnedOpen = { name: open.name, at: placeOf(headOf(open.node)) };
    const close =
      external?.closes.length || external?.steps.some((it) => it.name.startsWith('close'))
        ? sub && findInside(sub, isClose)
        : undefined;
    if (external && close) external.places.close = placeOf(headOf(close));
    if (external?.steps.length) external.sinks = sinksOf(model, sub, placeOf);
    subs.set(name, external);
  }
  const main = names.units.get(undefined) as Unit;
  const ending = main.touchesFiles ? scheduler.firstWalkOf(main) : undefined;
  const leftOpen = ending?.found.leftOpen;
  const exports = exportsOf(model);
  const handles = barewordUses(model);
  const isOpen =
    exports.isOpen ||
    names.definesAtRunTime ||
    tree.unparsed.length > 0 ||
    opensByName(model) ||
    symbolTableUses(model).length > 0;
  return {
    location,
    needs: codeNeedsOf(model),
    subs,
    otherNames: new Set([...names.constants.keys(), ...names.importedFrom.keys(), ...assignedGlobs(model)]),
    exports: exports.names,
    onLoad:
      ending?.summary && leftOpen?.size
        ? send({
            ...ending.summary,
            writes: new Map([...leftOpen].map(([symbol, value]) => [symbol, generaliser()(value)])),
          })
        : undefined,
    isOpen,
    namesMade: namesMade(model),
    hasFileWork: [...names.units.values()].some(({ touchesFiles }) => touchesFiles),
    bringsAutodie: bringsAutodie(model),
    hasOpenModes: nodesOf(model, 'string').some(hasOpenMode),
    hasHooks: implicitSubs(names).size > 0 || nodesOf(model, 'bareBlock').some(({ phase }) => phase === 'END'),
    barewords: new Set(
      [...handles.keys(), ...(isOpen ? [] : namesInText(model).whole)].map((name) => name.replace(/.*::/, '')),
    ),
    opened: new Map(
      [...globalsOpened(model), ...handles].flatMap(([name, { open }]) =>
        open ? [[name, placeOf(headOf(open))]] : [],
      ),
    ),
    leftOpen: [...handles].flatMap(([name, { isLeftOpen }]) => (isLeftOpen ? name : [])),
    borrowed: [...handles].flatMap(([name, { isBorrowed }]) => (isBorrowed ? name : [])),
  };
}

function sinksOf(model: Model, sub: Sub | undefined, placeOf: (span: Span) => ExternalPlace): ExternalSummary['sinks'] {
  const calls = (sub ? callsIn(model, sub) : []).flatMap((call) => (call.name === '&' ? call.inner : call));
  const given = calls.filter((call) =>
    [shellCommandOf(call), ...call.paths.map(({ value }) => value)].some((it) => it?.get(madeFrom)),
  );
  return Object.fromEntries(
    given.reverse().map((call) => [call.name, placeOf(headOf(wayInto(model, call).at(-1) ?? call.node))]),
  );
}

function hasOpenMode(string: Quoted): boolean {
  const template = templateOf(string);
  const [head, tail] = [template[0], template.at(-1)].map((piece) => (typeof piece === 'string' ? piece : 'x'));
  const isMagic = /^\s*(?:\||>>?\s*[\w/.]*$|-$)/.test(head ?? '') || /[\w\s]\|\s*$/.test(tail ?? '');
  return isMagic && !isCallOf(string.parent, 'open', 'print', 'split', 'join');
}

const isClose = (node: Node): boolean => isCallOf(node, 'close', 'closedir');

/** Under `-n` the read is the whole file, which has no place. */
function placeOfStep(model: Model, node: Node, placeOf: (span: Span) => ExternalPlace): ExternalPlace {
  return placeOf(headOf(node.parent ? node : (model.tree.root.statements[0] ?? node)));
}

function assignedGlobs({ names }: Model): string[] {
  return names.symbols.all.flatMap((symbol) =>
    symbol.name.startsWith('*') && symbol.references.some(({ kind }) => kind === 'variable')
      ? (names.symbols.keyOf(symbol)?.slice(1) ?? [])
      : [],
  );
}

function exportsOf(model: Model): { names: string[]; isOpen: boolean } {
  const { names } = model;
  const itemsOf = (array: string): (string | undefined)[] =>
    names.symbols.all
      .filter(({ name, declaration }) => !declaration && name.replace(/(?<=@).*::/, '') === array)
      .flatMap(({ references }) => references.filter(isModification))
      .flatMap((it) => {
        const value = assignedValue(it);
        const given = value ? [value] : isCallOf(it.parent, 'push', 'unshift') ? it.parent.args.slice(1) : undefined;
        return given ? flatten(given).map(literalText) : [undefined];
      });
  const exported = itemsOf('@EXPORT');
  const parents = [
    ...itemsOf('@ISA'),
    ...names.uses.flatMap((use) => (/^(?:base|parent)$/.test(use.module) ? (requestsOf(use) ?? []) : [])),
  ];
  // Anything but Exporter may import what it likes.
  const hasOwnImport =
    [...names.subs.keys()].some((name) => name.endsWith('::import')) ||
    parents.some((parent) => parent !== 'Exporter') ||
    [...names.modules].some((module) => /.Export|Export.*::|Loader|Filter/.test(module));
  return {
    names: exported.flatMap((name) => name?.replace(/^[&*]/, '') ?? []),
    isOpen: hasOwnImport || exported.includes(undefined),
  };
}

/** A plain `use autodie` holds for its own file alone. */
function bringsAutodie(model: Model): boolean {
  if (!model.text.includes('autodie') || !/\bimport\b|\bIMPORT_MODULES\b/i.test(model.code(model.tree.root)))
    return false;
  return (
    model.names.namedTerms.some(({ name }) => /^autodie(?:::import)?$/.test(name)) ||
    nodesOf(model, 'string').some((it) => literalText(it) === 'autodie' && !isCallOf(it.parent, 'require'))
  );
}

/** The package variables that are opened, each by its sigil and its full name, with its first open. */
function globalsOpened(model: Model): [string, { open: Node | undefined }][] {
  return [...openingsByHolder(model)].flatMap(([symbol, [first]]) => {
    const key = symbol.name.startsWith('$') ? model.names.symbols.keyOf(symbol) : undefined;
    return key === undefined ? [] : [[key, { open: first?.node }]];
  });
}

/** Every bareword and glob, by its full name. */
const barewordUses = memoize((model: Model) => {
  const { symbols } = model.names;
  const uses = new Map<string, { open: Node | undefined; isBorrowed: boolean; isLeftOpen: boolean }>();
  for (const symbol of symbols.all) {
    const key = symbol.name.startsWith('*') && symbol.references.length > 0 ? symbols.keyOf(symbol) : undefined;
    if (key === undefined) continue;
    const openers = new Set<Sub | undefined>();
    let open: Node | undefined;
    let isBorrowed = symbol.hasHiddenUses;
    for (const reference of symbol.references.toSorted((a, b) => a.start - b.start)) {
      const call = callsByHandle(model).get(reference);
      const { parent } = reference;
      const isOpen = call?.opening ?? (parent?.kind === 'call' && soundsLike(parent.name, 'opening'));
      if (isOpen) open ??= call?.node ?? parent;
      if (isOpen) openers.add(subAround(reference));
      else isBorrowed ||= !openers.has(subAround(reference)) && !call?.handle?.state?.openings.length;
    }
    const mentions = open
      ? symbol.references
          .toSorted((a, b) => a.start - b.start)
          .map((node) => ({ node, call: callsByHandle(model).get(node) }))
      : [];
    const isLeftOpen = [...bySub(mentions)].some(
      ([sub, own]) => lifetimeIn(model, own, sub?.body ?? model.tree.root).isLeftOpen,
    );
    uses.set(key.slice(1), { open, isBorrowed, isLeftOpen });
  }
  return uses;
});

export { calledAmong, mattersToImporters } from '../effects/externalSubs';
export type { ExternalSummary } from '../effects/externalSubs';
export type { Load } from '../names/loads';
