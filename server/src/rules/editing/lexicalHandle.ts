import { cached, memoize } from '../../common/collections';
import type { Model } from '../../model/model';
import { handleGroupOf, type HandleGroup } from '../../model/queries/barewords';
import type { Mention } from '../../model/queries/lifetime';
import { barewordOf } from '../../model/queries/openings';
import { nodesOf } from '../../model/queries/search';
import { stringEvals } from '../../model/queries/unseenCode';
import { SINCE } from '../../reference/perlVersions';
import type { Node, Word } from '../../syntax/tree';
import { closest, contains } from '../../syntax/walk';
import type { Edit, Repair } from '../rule';
import { declaring, insertBefore, replace } from './edits';
import { fixOf, fromPerl, manually, safely, withheld } from './repairs';

const SAYS_HANDLE = /^(?:in|out|err|log|pipe|sock)_?\d*$|^[fd]h|(?:fh|dh|handle)_?\d*$|_(?:in|out)$/;
const SAYS_NOTHING = /^(?:[a-z]|file|dir|fp|fd)$/;

/** Which bareword each name goes to, so that two fixes made at once never pick the same one. */
const ownersOfNames = memoize((model: Model) => {
  const owners = new Map<string, number>();
  for (const call of model.calls) {
    const word = call.opening && barewordOf(model, call);
    if (!word) continue;
    const free = wantedNames(word.name, call.opening?.kind === 'directory').filter((name) => !owners.has(name));
    for (const name of free) owners.set(name, word.slot);
  }
  return owners;
});

function wantedNames(bareword: string, isDirectory: boolean): string[] {
  const base = bareword.toLowerCase();
  const suffix = isDirectory ? 'dh' : 'fh';
  const short = SAYS_HANDLE.test(base) ? [`$${base}`] : SAYS_NOTHING.test(base) ? [`$${suffix}`] : [];
  return [...short, `$${base}_${suffix}`];
}

/** The scalars that a new lexical could hide without `visible` knowing: those of any package, and of formats. */
const globalNames = memoize((model: Model) => {
  const globals = model.names.symbols.all
    .filter(({ declaration }) => !declaration)
    .map(({ name }) => name.replace(/\w*::/g, ''));
  const unread = [...nodesOf(model, 'format'), ...model.tree.unparsed].map((span) => model.source(span));
  return new Set([...globals, ...(unread.join(' ').match(/\$\w+/g) ?? [])]);
});

function nameFor(model: Model, { name: bareword, slot }: Word, { scope, mentions }: HandleGroup): string {
  const { names } = model;
  const { start } = mentions[0].node;
  const isDirectory = mentions.some(({ call }) => call?.opening?.kind === 'directory');
  const isFree = (name: string): boolean =>
    !names.visible(name, start) &&
    !names.isDeclaredIn(name, { start, end: scope.end }) &&
    !globalNames(model).has(name);
  // Code in a string may use any global, and a short name is the likeliest.
  const wanted = wantedNames(bareword, isDirectory).slice(
    stringEvals(model).some((it) => contains(scope, it)) ? -1 : 0,
  );
  const own = wanted.find((name) => ownersOfNames(model).get(name) === slot && isFree(name));
  if (own) return own;
  const long = wanted.at(-1) ?? '';
  const stem = ownersOfNames(model).get(long) === slot ? long : `$${bareword}${long.slice(-3)}`;
  let name = stem;
  for (let n = 2; !isFree(name) || ownersOfNames(model).has(name); n++) name = stem + String(n);
  return name;
}

/** Perl reads `print $out <IN>` as a read, but `print $out <$in>` as a comparison. */
function followsScalarHandle(term: Node): boolean {
  const outer = closest(term, ({ start }) => start !== term.start);
  return outer?.kind === 'call' && outer.indirect?.kind === 'variable' && outer.args[0]?.start === term.start;
}

function rename(model: Model, { node }: Mention, name: string): Edit {
  const { parent } = node;
  if (parent?.kind === 'readline' && followsScalarHandle(parent)) return replace(parent, `readline(${name})`);
  if (parent?.kind !== 'call' || parent.indirect !== node) return replace(node, name);
  // Only before a string or a variable is `print $fh` sure to be read as a handle.
  if (parent.args.length === 0) return replace(node, `{${name}} $_`);
  return replace(node, /^\s+(?:["'$@]|<<["'A-Z])/.test(model.text.slice(node.end, node.end + 80)) ? name : `{${name}}`);
}

/** Turns a bareword handle into a lexical, where all its uses are known. */
export function toLexicalHandle(model: Model, bareword: Word): Repair {
  const group = handleGroupOf(model, bareword);
  return typeof group === 'string'
    ? withheld(group)
    : cached(fixesOf(model), group, () => renameAll(model, bareword, group));
}

/** Each open of a group has the same fix. */
const fixesOf = memoize<Model, Map<HandleGroup, Repair>>(() => new Map());

function renameAll(model: Model, bareword: Word, group: HandleGroup): Repair {
  const { declaredBefore, isProved, doubt } = group;
  const [open, ...rest] = group.mentions;
  const name = nameFor(model, bareword, group);
  const declaration = declaredBefore
    ? [insertBefore(model, declaredBefore, `my ${name};`), rename(model, open, name)]
    : [replace(open.node, `my ${name}`)];
  // Packages may each have a handle of this name.
  const mayBeTaken = ownersOfNames(model).get(name) !== bareword.slot && hasOtherPackage(model, bareword);
  const fix = fixOf(
    `Use the lexical handle ${name}${doubt ? ', in this file only' : ''}`,
    declaration.map((edit) => (mayBeTaken ? declaring(name, edit) : edit)),
    rest.map((mention) => rename(model, mention, name)),
  );
  return manually(fromPerl(SINCE.lexicalHandle, safely(fix, isProved)), doubt);
}

const hasOtherPackage = ({ names }: Model, { start }: Word): boolean =>
  names.regions.some(({ packageName }) => packageName !== names.regionAt(start).packageName);
