import { memoize } from '../../common/collections';
import { statementOf, subAround } from '../../syntax/position';
import { countWhile } from '../../syntax/sorted';
import type { Node, Span, Word } from '../../syntax/tree';
import { contains, findInside } from '../../syntax/walk';
import { Model } from '../model';
import { rowOf } from '../names/rows';
import type { PerlSymbol } from '../names/symbols';
import { waysTo, type Ways } from './callers';
import { catchesErrors } from './exits';
import { declaredIn, localGroups, mentionAt, openStretches, type Group, type LocalGroup } from './handleGroups';
import { isNamedInText, symbolTableUses, symbolicHandles } from './handleNames';
import { extentOf, isOpenedFirstInFile, type Mention } from './lifetime';
import { hasUnreadFile, hasUnreadOwnModules, unreadLoads, useElsewhere } from './linking';
import { barewordOf, opens } from './openings';
import { lineNumbers, looseLineNumbers } from './readLoops';
import { Reach, namedSubAround } from './search';
import { isLibrary } from './undefinedNames';
import { sharesPackage, stringEvals, unseenCode } from './unseenCode';

// Whether a program does the same once a bareword handle has become a lexical.

export interface HandleGroup extends Group {
  /** Whether nothing can tell the difference. */
  isProved: boolean;
  /** Why the program may well notice. */
  doubt?: string;
}

const WHY = {
  otherName: 'A string, a format or a glob names this handle too, and would not see a lexical.',
  usedFirst: 'The handle may be used before any open, which a lexical would not survive.',

  keptOpen: 'The handle stays open after its block, where a lexical would close it and so end its lock or its command.',
  keptForOthers: 'The handle is opened here for other code to use.',
  lineNumber: 'The handle is not closed, and a lexical would reset $. when its block ends.',
  otherFile: 'Another file of the project uses this handle.',
  unreadFile: 'This file loads one that was not found, which may use the same handle.',
  unseenCode: 'Code that this file does not show may use the handle.',
  reopened: 'Another sub opens the same name while this handle is in use, which may or may not be meant.',
};

/** The calls on a handle that may be a name in a string. */
const symbolicUses = memoize((model: Model) => {
  const isStrict =
    model.names.modules.has('strict') && !model.names.uses.some((it) => it.module === 'strict' && it.keyword === 'no');
  return new Reach(model, isStrict ? [] : symbolicHandles(model).map(({ node }) => node));
});

/** Where a reference to a sub may be called: by code that is not seen, or by a function that is given one. */
const callbackPlaces = memoize((model: Model) => {
  const { any } = unseenCode(model);
  const isCode = (it: Node): boolean => it.kind === 'sub' || (it.kind === 'call' && it.prefix === '&' && !it.hasParens);
  const takers = model.names.namedTerms.filter(
    (it) =>
      it.kind === 'call' &&
      (rowOf(model.names, it)?.runsCode === true ||
        rowOf(model.names, it)?.gives === 'options' ||
        it.args.some((arg) => findInside(arg, isCode))),
  );
  return [any, new Reach(model, takers)];
});

const closesStandardHandle = memoize((model: Model) =>
  model.callsTo('close').some(({ handle }) => handle?.symbol?.name.startsWith('*STD')),
);

/** Whether anything can tell that the handle is closed early: a lock, a command, a descriptor that is passed on. */
function holdsMoreThanAFile({ mentions }: Group): boolean {
  return mentions.some(
    ({ call }) =>
      !call ||
      /^(?:flock|fileno|fcntl)$/.test(call.name) ||
      (call.opening && !/file|directory/.test(call.opening.kind)),
  );
}

const writes = ({ mentions }: Group): boolean =>
  mentions.some(({ call }) => call?.access === 'write' || call?.opening?.mode?.writes);

const reads = ({ mentions }: Group): boolean =>
  mentions.some(({ call }) => call?.access === 'read' || call?.name === 'readdir');

/** The unseen code that may well use a handle. A module may export its log, but hardly a handle for others to open and read. */
function likelyUsers(model: Model, group: Group): Reach {
  const { sharing, importing } = unseenCode(model);
  return reads(group) ? sharing : importing;
}

function isScript(model: Model, at: Node): boolean {
  return !isLibrary(model) && model.names.regionAt(at.start).packageName === 'main';
}

/** Whether code in other places of the file may open the same name during a stretch of a group's sub. */
function isInterrupted(model: Model, { mentions }: Group, ways: Ways, { start, end }: Span): boolean {
  const { calls, byCallback, byHook } = ways;
  const sub = namedSubAround(mentions[0].node);
  return (
    byHook ||
    (calls[countWhile(calls, (it) => it.end <= start)]?.end ?? Infinity) <= end ||
    (byCallback && callbackPlaces(model).some((places) => places.isFrom(sub, { start, end })))
  );
}

/** Why a lexical would do something else, where it closes the handle sooner than the program does. */
function harmOfClosing(model: Model, group: LocalGroup): string | undefined {
  const { mentions } = group;
  if (holdsMoreThanAFile(group)) return WHY.keptOpen;
  if (mentions.length === 1 && (!isScript(model, mentions[0].node) || closesStandardHandle(model)))
    return WHY.keptForOthers;
  // Without a close, the count of lines outlasts the scope, and goes on in the next file.
  return reads(group) && lineNumbers(model).length > 0 ? WHY.lineNumber : undefined;
}

function outlivesAll(model: Model, { mentions: [{ node }], scope, declaredBefore }: Group): boolean {
  const { root } = model.tree;
  return (declaredBefore ?? statementOf(node)).parent === root && scope.end === root.end && isScript(model, node);
}

function judge(model: Model, group: LocalGroup, isDisturbed: boolean): HandleGroup {
  const { mentions, scope, lifetime } = group;
  const { isLeftOpen, isOpenAtDie } = lifetime;
  const sub = namedSubAround(mentions[0].node);
  const stretches = openStretches(group);
  const runs = (code: Reach): boolean => stretches.some((stretch) => code.isFrom(sub, stretch));
  const isLeftToOthers = isLeftOpen && (sharesPackage(model) || (writes(group) && hasUnreadOwnModules(model)));
  if (runs(likelyUsers(model, group)) || isLeftToOthers) return { ...group, isProved: false, doubt: WHY.unseenCode };
  if (isDisturbed && (writes(group) || holdsMoreThanAFile(group)))
    return { ...group, isProved: false, doubt: WHY.reopened };

  const closesAsBefore = outlivesAll(model, group)
    ? !isLeftOpen || mentions.length > 1
    : !isLeftOpen && !(isOpenAtDie && (writes(group) || holdsMoreThanAFile(group)) && catchesErrors(model));
  // A hook or a destructor of any module may write to it.
  const mayBeHooked =
    hasUnreadOwnModules(model) || (writes(group) && (isLibrary(model) || unreadLoads(model).length > 0));
  const isProved =
    closesAsBefore &&
    !isDisturbed &&
    !mayBeHooked &&
    !group.declaredBefore &&
    mentions.every(({ call }) => call && !/^(?:select|write)$/.test(call.name)) &&
    !runs(unseenCode(model).any) &&
    !runs(symbolicUses(model)) &&
    !stringEvals(model).some((it) => contains(scope, it)) &&
    !(reads(group) && looseLineNumbers(model).some((it) => !contains(scope, it)));
  return { ...group, isProved };
}

/** One variable for the whole file does all that the bareword did. */
function shared(model: Model, mentions: Mention[], doubt?: string): HandleGroup[] | string {
  const { root } = model.tree;
  const group = declaredIn(root, mentions);
  const isOfScript = group !== undefined && isScript(model, group.mentions[0].node);
  if (!group || !isOpenedFirstInFile(model, mentions, isOfScript)) return WHY.usedFirst;
  // A file's lexical that no sub holds is gone once a library has loaded.
  if (!isOfScript && !mentions.some(({ node }) => subAround(node))) return WHY.keptForOthers;
  const isExposed =
    sharesPackage(model) ||
    likelyUsers(model, group).isFrom(undefined, root) ||
    (writes(group) && hasUnreadOwnModules(model));
  return [{ ...group, isProved: false, doubt: isExposed ? WHY.unseenCode : doubt }];
}

/** Where output may be left in a bareword, each open of the name may be what flushes it, and none can go alone. */
function together(groups: HandleGroup[], isOutputLeft: boolean): HandleGroup[] {
  const doubt = groups.find((group) => group.doubt)?.doubt;
  return isOutputLeft && groups.length > 1 ? groups.map((group) => ({ ...group, isProved: false, doubt })) : groups;
}

function groupsAmong(model: Model, mentions: Mention[]): HandleGroup[] | string {
  const groups = localGroups(model, mentions);
  // Code that is given `\*LOG` may keep it, and then has whatever is opened under that name next.
  if (!groups || (groups.length > 1 && mentions.some(({ call }) => !call))) return shared(model, mentions);
  const ways = waysTo(
    model,
    mentions.map(({ node }) => node),
  );
  // A lone group can be interrupted only by a call of its own sub.
  const others = groups.length > 1 ? ways : { ...ways, byHook: false, byCallback: false };
  const interrupted = new Set(groups.filter((it) => isInterrupted(model, it, others, extentOf(it.mentions))));
  const leftOpen = groups.filter(({ lifetime }) => lifetime.isLeftOpen);
  // A sub that leaves the handle open may do so for the code that called it.
  if (leftOpen.some((it) => interrupted.size > Number(interrupted.has(it))))
    return shared(model, mentions, [...interrupted].some(reads) ? WHY.reopened : undefined);
  // The next open of the name is what closes such a handle, and so flushes it.
  const isClosedByOthers = (it: LocalGroup): boolean =>
    (writes(it) || holdsMoreThanAFile(it)) &&
    isInterrupted(model, it, others, { start: extentOf(it.mentions).start, end: it.scope.end });
  if (groups.length > 1 && leftOpen.some(isClosedByOthers)) return shared(model, mentions);

  const harm = leftOpen.map((it) => (outlivesAll(model, it) ? undefined : harmOfClosing(model, it))).find(Boolean);
  if (!harm)
    return together(
      groups.map((group) => judge(model, group, interrupted.has(group))),
      [...leftOpen, ...interrupted].some(writes),
    );
  const whole = shared(model, mentions);
  return typeof whole === 'string' ? harm : whole;
}

const groupsOf = memoize((model: Model) =>
  memoize((symbol: PerlSymbol): Map<Node, HandleGroup> | string => {
    const name = symbol.name.slice(1);
    const mentions = symbol.references.toSorted((a, b) => a.start - b.start).map((it) => mentionAt(model, it));
    if (
      symbol.hasHiddenUses ||
      !/^\w+$/.test(name) ||
      isNamedInText(model, name) ||
      !mentions.every((it) => it !== undefined)
    )
      return WHY.otherName;
    const groups = groupsAmong(model, mentions);
    if (typeof groups === 'string') return groups;

    return new Map(groups.flatMap((group) => group.mentions.map(({ node }) => [node, group])));
  }),
);

/** Why any handle of the file may be reached by code that nothing is known of. */
const generalDoubt = memoize((model: Model): string | undefined => {
  if (hasUnreadFile(model)) return WHY.unreadFile;
  const isOpen = model.names.loadsOtherFiles && model.projectContext.linked.libraries.some((it) => it.isOpen);
  return isOpen || symbolTableUses(model).length > 0 ? WHY.unseenCode : undefined;
});

const inProject = memoize((model: Model) =>
  memoize((group: HandleGroup): HandleGroup | string => {
    const word = group.mentions.map(({ node }) => node).find((it) => it.kind === 'word');
    const use = word && useElsewhere(model, word);
    if (use === 'shares' || (use && group.doubt)) return WHY.otherFile;
    const doubt = group.doubt ?? generalDoubt(model);
    return { ...group, doubt, isProved: group.isProved && !doubt && !(use && writes(group)) };
  }),
);

/** The mentions that become one variable with a bareword, or why it has to stay. */
export function handleGroupOf(model: Model, bareword: Word): HandleGroup | string {
  const groups = groupsOf(model)(model.names.symbols.of(bareword));
  const group = typeof groups === 'string' ? groups : (groups.get(bareword) ?? WHY.otherName);
  return typeof group === 'string' ? group : inProject(model)(group);
}

/** The full names of the handles that a fix would rename, and that other code may find open. */
export function exposedBarewords(model: Model): string[] {
  const exposed = opens(model, 'open', 'sysopen', 'opendir').flatMap((call) => {
    const word = barewordOf(model, call);
    const groups = word && groupsOf(model)(model.names.symbols.of(word));
    const group = word && typeof groups === 'object' ? groups.get(word) : undefined;
    const isPrivate = !isLibrary(model) && group?.isProved && group.mentions.at(-1)?.call?.name.startsWith('close');
    return word && group && !isPrivate ? model.names.qualify(word.name, word.start) : [];
  });
  return [...new Set(exposed)];
}
