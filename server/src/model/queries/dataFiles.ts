// The constant paths of a script, and what lies at them.
import { memoize } from '../../common/collections';
import { parse } from '../../syntax/parse';
import { variablesIn } from '../../syntax/template';
import type { Node } from '../../syntax/tree';
import { allInside, literalText } from '../../syntax/walk';
import {
  argumentFor,
  does,
  hasModeInPath,
  type IoCall,
  type LineUse,
  type Opening,
  type PathUse,
} from '../facts/ioCall';
import { Model } from '../model';
import { Names, type Invisible } from '../names/names';
import { assignedValue, soleModification } from '../names/references';
import { OWN_FILE, SCRIPT_FILE, SCRIPT_FOLDER, staticPath } from '../names/staticPaths';
import type { Head } from '../projectContext';
import { sketchOf } from './calls';
import { wayInto } from './way';

export { OWN_FOLDER, SCRIPT_FOLDER } from '../names/staticPaths';

export interface ConstantPath {
  call: IoCall;
  use: PathUse;
  /** It may start with `SCRIPT_FOLDER` or `OWN_FOLDER`. */
  path: string;
}

/** Each costs a look at the disk. */
const MAX_PATHS = 200;

function textOf({ names }: Model, call: IoCall, { node, value }: PathUse): string | undefined {
  if (value.text !== undefined) return /[\0\n]/.test(value.text) ? undefined : value.text;
  const written = node === call.node ? undefined : staticPath(names, node);
  const fallback = written === undefined ? defaultOf(names, node) : undefined;
  if (fallback !== undefined) return fallback;
  const path = hasModeInPath(call) ? written?.replace(/^\s*\+?[<>]*\s*/, '').trimEnd() : written;
  return path?.startsWith('\0') && path !== SCRIPT_FILE && path !== OWN_FILE ? path : undefined;
}

/** The path in `my $path = shift // 'data.csv'`. */
function defaultOf(names: Names, node: Node): string | undefined {
  const only = node.kind === 'variable' ? soleModification(names.symbols.of(node)) : undefined;
  const value = only && assignedValue(only);
  const text =
    value?.kind === 'logical' && /^(?:\|\||\/\/)$/.test(value.operator)
      ? literalText(value.operands.at(-1))
      : undefined;
  return text && /^[\w./][^\0\n|]*$/.test(text) ? text : undefined;
}

export const constantPaths = memoize((model: Model): ConstantPath[] => {
  const moves = model.callsTo('chdir', 'chroot');
  // After a `chdir` to anywhere else, a relative path may lead anywhere.
  const staysPut = moves.every(({ paths: [to] }) => to && staticPath(model.names, to.node) === SCRIPT_FOLDER);
  const found: ConstantPath[] = [];
  const seen = new Set<string>();
  for (const call of model.calls) {
    for (const use of call.paths) {
      const path = textOf(model, call, use);
      if (!path || !(staysPut || /^(?:[\0/]|\w:)/.test(path)) || (!seen.has(path) && seen.size >= MAX_PATHS)) continue;
      seen.add(path);
      found.push({ call, use, path });
    }
  }
  return found;
});

export const lastName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** The last names of what the script makes, as far as they are written out, and the words of its commands. */
export const namesMade = memoize((model: Model): Set<string> => {
  const targets = model.effects.flatMap(({ paths }) => paths.filter(({ isTarget }) => isTarget));
  const commands = model.effects.flatMap((call) =>
    does(call, 'run') || call.opening?.kind === 'pipe' ? call.args : [],
  );
  const words = commands.flatMap(({ value }) => sketchOf(value).split(/[\s<>|;&'"=]+/));
  return new Set([...targets.map(({ value }) => sketchOf(value)), ...words].map(lastName));
});

/** Whether the script, one of its libraries or a command that they run may write a file of this name. */
export function mayMake(model: Model, path: string): boolean {
  return [namesMade(model), ...model.projectContext.linked.libraries.map((it) => it.namesMade)].some((made) =>
    made.has(lastName(path)),
  );
}

const filesByOpening = memoize(
  (model: Model) =>
    new Map(
      constantPaths(model).flatMap(({ call, use, path }) => {
        const opening =
          call.opening ?? (use.onlyUse ? model.callAt(wayInto(model, use.onlyUse).at(-1))?.opening : undefined);
        const file = model.projectContext.files.get(path);
        const isRead = opening?.mode?.reads && !opening.mode.truncates;
        return isRead && file?.kind === 'file' && file.head ? [[opening, { path, head: file.head }] as const] : [];
      }),
    ),
);

export interface DataRead {
  read: IoCall;
  opening: Opening;
  path: string;
  head: Head;
  /** All the layers that the handle may have, or nothing if they cannot be told. */
  layers: string | undefined;
}

/** The reads of lines from a file of the project. */
const dataReads = memoize((model: Model): DataRead[] => {
  if (model.projectContext.files.size === 0) return [];
  return model
    .callsWhere(({ name, like, gives }) => (like ?? name) === 'readline' || gives === 'record')
    .flatMap((read) => {
      const [opening, other] = read.handle?.state?.openings ?? [];
      const file = opening && !other ? filesByOpening(model).get(opening) : undefined;
      return opening && file ? { read, opening, ...file, layers: layersOf(model, opening) } : [];
    });
});

/** Those that get the file as it is now, through no layer that `handling` matches. */
export function readsWithout(model: Model, handling: RegExp): DataRead[] {
  return dataReads(model).filter(
    ({ layers, path }) => layers !== undefined && !handling.test(layers) && !mayMake(model, path),
  );
}

export const isWide = ({ encoding }: Head): boolean => encoding.startsWith('UTF-16');

function layersOf(model: Model, { node, layers, uses, hasUnseenUses }: Opening): string | undefined {
  const defaults = model.names.uses.filter(({ module }) => module === 'open').map((use) => model.code(use));
  const binmodes = hasUnseenUses ? model.callsTo('binmode') : uses.filter(({ name }) => name === 'binmode');
  const added = binmodes.map((call) => (call.args.length > 1 ? argumentFor(call, 'LAYERS')?.value.text : ':raw'));
  const all = [layers, ...added, ...(model.names.regionAt(node.start).hasDefaultLayers ? defaults : [])];
  return all.includes(undefined) ? undefined : all.join(' ');
}

export interface InvisibleUse {
  /** Of the second analysis, whose nodes have the offsets of the first. */
  use: LineUse;
  from: DataRead;
}

/** The uses that an invisible character of some reads comes to. */
export function usesOfInvisible(
  model: Model,
  kind: Invisible['kind'],
  reads: readonly DataRead[],
  choose: (second: Model) => LineUse[],
): InvisibleUse[] {
  if (reads.length === 0) return [];
  const byOffset = new Map(reads.map((it) => [it.read.node.start, it]));
  const clean = [
    ...model.callsTo('readline').filter(({ handle }) => handle?.symbol?.name === '*STDIN'),
    ...dataReads(model).flatMap(({ read, head }) =>
      (kind === 'mark' ? !head.hasMark : head.lineEnds === 'LF') ? read : [],
    ),
  ];
  const samples = new Map(reads.map(({ read, head }) => [read.node.start, head.lines]));
  const invisible = {
    kind,
    samples,
    reads: new Set(byOffset.keys()),
    cleanReads: new Set(clean.map(({ node }) => node.start)),
  };
  return choose(new Model(parse(model.text), { ...model.options, invisible })).flatMap((use) => {
    const from = byOffset.get(use.read.start);
    return from ? { use, from } : [];
  });
}

/** The literal texts that a path is made of: at the call, and where its variables were last set. */
export function literalsOf({ names }: Model, { node, value }: PathUse): Node[] {
  const settings = variablesIn(node).map((variable) => {
    const { references } = names.symbols.of(variable);
    const last = references.findLast((it) => it.start < variable.start && assignedValue(it));
    return last && assignedValue(last);
  });
  const literals = [...settings, value.source, node].flatMap((code) =>
    code ? allInside(code, ({ kind }) => kind === 'text') : [],
  );
  return [...new Set(literals)];
}
