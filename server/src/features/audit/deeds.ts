// What one call does to the world outside the script.
import type { Model } from '../../model/model';
import { argumentFor, does, hasModeInPath, type IoCall } from '../../model/queries/calls';
import { filesOf } from '../../model/queries/commandFiles';
import { shellCommandOf } from '../../model/queries/commands';
import type { Value } from '../../model/queries/values';
import { WORKS_ON_FILES } from '../../reference/commands';
import type { Mode } from '../../reference/modes';
import { readMode, readTwoArgumentMode } from '../../reference/modeText';
import type { Action } from '../../reference/row';
import type { AuditAction } from './report';
import {
  joined,
  plainTarget,
  targetOf,
  targetOfWord,
  targetsOf,
  UNKNOWN_TARGET,
  wordsIn,
  type Target,
} from './targets';

export interface Deed {
  action: AuditAction;
  target: Target;
  to?: Target;
  /** The program that does it. */
  by?: string;
}

const BY_ROW: Partial<Record<Action, AuditAction>> = {
  read: 'read',
  digest: 'read',
  write: 'write',
  append: 'write',
  edit: 'write',
  delete: 'delete',
  removeDirectory: 'delete',
  removeTree: 'delete',
  permit: 'permit',
  makeDirectory: 'create',
  makeTree: 'create',
  list: 'list',
  walk: 'list',
  enter: 'enter',
};

const BY_NAME = new Map<string, AuditAction>([
  ['truncate', 'write'],
  ['chroot', 'enter'],
]);

export function deedsOf(model: Model, call: IoCall): Deed[] {
  const { row, name, args, paths } = call;
  const all = (action: AuditAction, values: readonly { value: Value }[]): Deed[] =>
    values.flatMap(({ value }) => targetsOf(model, value).map((target) => ({ action, target })));
  if (does(call, 'run') || call.opening?.kind === 'pipe') return ofCommand(model, call);
  if (does(call, 'makeTemporary') || row.opens?.isTemporary)
    return [{ action: 'create', target: plainTarget('{a temporary file or folder}', 'constant') }];
  if (row.opens) return ofOpen(model, call);
  if (row.parameters[0] === 'PATTERN') return all('list', args.slice(0, 1));
  if (does(call, 'move', 'link')) return [ofPair(model, call)];
  if (does(call, 'copy', 'convert')) return paths.flatMap((path) => all(path.isTarget ? 'write' : 'read', [path]));
  const action = (row.does && BY_ROW[row.does]) ?? BY_NAME.get(name);
  return action ? all(action, paths) : [];
}

function ofPair(model: Model, call: IoCall): Deed {
  const [from = UNKNOWN_TARGET, to = UNKNOWN_TARGET] = [
    call.paths.find(({ isTarget }) => !isTarget) ?? argumentFor(call, 'TARGET'),
    call.paths.find(({ isTarget }) => isTarget),
  ].map((path) => path && targetOf(model, path.value));
  return does(call, 'move') ? { action: 'move', target: from, to } : { action: 'link', target: to, to: from };
}

function inMode(mode: Mode | undefined, target: Target): Deed[] {
  if (mode?.kind === 'duplicate') return [];
  return [{ action: !mode ? 'open' : mode.kind === 'pipe' ? 'run' : mode.writes ? 'write' : 'read', target }];
}

function ofOpen(model: Model, call: IoCall): Deed[] {
  const { kind, mode } = call.opening ?? call.opens ?? {};
  const value = call.opening?.target ?? call.paths[0]?.value;
  if (!value || kind === 'duplicate' || kind === 'memory') return [];
  const target = targetOf(model, value);
  if (kind === 'directory') return [{ action: 'list', target }];
  if (mode) return targetsOf(model, value).flatMap((it) => inMode(mode, it));
  // A caller, or a variable that is set once, may give the mode that the open itself does not show.
  const given = argumentFor(call, 'MODE');
  if (!hasModeInPath(call)) return inMode(given && readMode(targetOf(model, given.value).text)?.mode, target);
  const written = readTwoArgumentMode(target.text, target.text);
  const text =
    written?.kind === 'pipe' ? target.text.replace(/^\s*\||\|\s*$/g, '') : (readMode(target.text)?.rest ?? target.text);
  return text.trim() === '-' ? [] : inMode(written, { ...target, text: text.trim().replace(/\0$/, '') });
}

function wordsOf(call: IoCall): Value[] {
  const { opening, name, args } = call;
  if (!opening)
    return args.flatMap(({ value, parameter }) => (parameter === 'COMMAND' || parameter === 'ARGUMENTS' ? value : []));
  return name === 'open' && args.length > 2 ? args.slice(2).map(({ value }) => value) : [opening.target ?? []].flat();
}

function ofCommand(model: Model, call: IoCall): Deed[] {
  const words = wordsOf(call);
  const target = joined(
    words.flatMap((it) => wordsIn(model, it)),
    ' ',
  );
  // `open $fh, '-|'` with no command only forks.
  if (call.opening && /^-?$/.test(target.text.trim())) return [];
  const run: Deed = { action: 'run', target: target.text === '' ? UNKNOWN_TARGET : target };
  if (call.opening && !shellCommandOf(call)) return [run];
  const { removed, redirected, programs } = filesOf(call);
  const byProgram = (action: AuditAction, keys: string[], by: string | undefined): Deed[] =>
    keys.map((key) => ({ action, target: targetOfWord(model, words, key), by }));
  const remover = programs.find((it) => WORKS_ON_FILES.get(it) === 'removes') ?? 'find';
  return [
    run,
    ...byProgram('delete', removed, remover),
    ...byProgram('write', shellCommandOf(call) ? redirected : [], 'the shell'),
  ];
}
