import type { Model } from '../../model/model';
import { argumentFor, type IoCall } from '../../model/queries/calls';
import { isUnchecked } from '../../model/queries/failure';
import { callsByHandle } from '../../model/queries/handles';
import { takesLock } from '../../model/queries/openings';
import { isFollowedUp } from '../../model/queries/tolerance';
import { directory, workingDirectory } from '../../model/queries/values';
import { LOCK_NB } from '../../reference/constants';
import { soundsLike } from '../../reference/guesses';
import type { Row } from '../../reference/row';
import { headOf, isWholeStatement } from '../../syntax/position';
import { literalsIn, namesAny } from '../../syntax/shape';
import { templateOf } from '../../syntax/template';
import { cannot, fileOf, namePath, nameTarget, type Wording } from '../editing/complaints';
import { addCheck, allowedFailures, checkAdvice } from '../editing/orDie';
import { withheld } from '../editing/repairs';
import { expressionFor } from '../editing/strings';
import type { Repair, Rule } from '../rule';

/** What each call tries to do. */
const ATTEMPTS = new Map([
  ['chdir', 'enter'],
  ['rename', 'rename'],
  ['flock', 'lock'],
  ['mkdir', 'create'],
  ['rmdir', 'remove'],
  ['unlink', 'delete'],
  ['chmod', 'change the permissions of'],
  ['chown', 'change the owner of'],
  ['utime', 'set the times of'],
  ['seek', 'seek in'],
  ['truncate', 'truncate'],
  ['link', 'link'],
  ['symlink', 'link'],
  ['read', 'read'],
  ['sysread', 'read'],
  ['syswrite', 'write to'],
]);

function attemptOf({ name, like, does, fails }: Row): string | undefined {
  return ATTEMPTS.get(like ?? name) ?? (fails === 'errno' && (does === 'copy' || does === 'move') ? does : undefined);
}

/** The failures that do harm if the script goes on. */
const HARM = new Map([
  ['enter', 'the script carries on in the wrong directory'],
  ['rename', 'the file silently keeps its old name'],
  ['lock', 'the script carries on without the lock'],
  ['copy', 'the script carries on without the copy'],
  ['move', 'the file silently stays where it was'],
]);

export const uncheckedCall: Rule = {
  id: 'unchecked-call',
  level: 'warning',
  summary: 'The result of a file operation is dropped.',
  why: 'These calls only return false when they fail. It is a warning for `chdir`, `rename`, `copy`, `move` and a `flock` with `LOCK_NB`, where carrying on does harm, and a hint for a `chdir` to a directory that is known to be there, a call whose outcome the next statement tests, a `flock` that waits, `mkdir`, `unlink`, `chmod`, `seek`, `read` and the rest.',
  silentOn:
    "Releasing a lock; `chdir '/'`; calls that `autodie` covers, which are all but those of File::Copy and a `flock` with `LOCK_NB`.",
  bad: 'chdir $dir;\nunlink \'cache\' or die "Cannot delete the cache: $!";',
  good: 'chdir $dir or die "Cannot enter \'$dir\': $!";\nunlink \'cache\' or die "Cannot delete the cache: $!";',
  fix: 'Unsafe, since the script now stops where it carried on: adds a check that fails as the checks near it do, or by the sub that `failWith` names, or `or warn` for `chmod`, `chown` and `utime`, which often fail on the files of others. It lets pass a directory or a link to make that exists, and a file to remove or to put aside that the code shows may be missing. It is left to the light bulb in cleanup, in an `eval`, where the next statement looks at the outcome, where the path may be missing, on a handle that may not be an open file, for `rmdir`, for a lock that is only tried, and for an `unlink` of a file of which nothing is known. There is none for a list of files, where the result is a count.',
  change: 'stops on failure',
  policies: ['InputOutput::RequireCheckedSyscalls'],
  *check(model) {
    for (const call of model.callsWhere(attemptOf)) {
      const { node, name } = call;
      const attempt = attemptOf(call.row) ?? '';
      const cannotFail = name === 'chdir' && call.args[0]?.value.text === '/';
      if (cannotFail || (name === 'flock' && !takesLock(call)) || !isUnchecked(model, call)) continue;
      const harm = HARM.get(attempt);
      // A lock that is waited for fails only where the system has no locks.
      const waits = name === 'flock' && ((argumentFor(call, 'OPERATION')?.value.number ?? 0) & LOCK_NB) === 0;
      yield {
        at: headOf(node),
        level:
          harm && !waits && !(name === 'chdir' ? entersKnownFolder(model, call) : isFollowedUp(model, call))
            ? 'warning'
            : 'hint',
        message: `If this ${name.replace(/.*:/, '')} fails, ${harm ?? 'nothing says so'}. ${checkAdvice(model, call)}`,
        awaitsMore: model.outcomeOf(call).fate === 'unread',
        fix: () => check(model, call, attempt),
      };
    }
  },
};

/** Only a lack of permission is left to make it fail. */
function entersKnownFolder(model: Model, { paths: [path] }: IoCall): boolean {
  if (!path) return false;
  const shownBy = model.callAt(path.file.isDirectory);
  if (shownBy) return !isUnchecked(model, shownBy);
  const { value } = path;
  return (value.get(workingDirectory) ?? value.get(directory)) !== undefined || /^(?:\.\.\/?)+$/.test(value.text ?? '');
}

function check(model: Model, call: IoCall, attempt: string): Repair {
  const files = call.args.filter(({ parameter }) => parameter === 'PATHS');
  if (
    files.length > 1 ||
    files.some(({ value, node }) => value.isList || (/^(?:glob|call|method)$/.test(node.kind) && node !== call.node))
  )
    return withheld('For a list of files the result is a count, and "or die" would miss a part that fails.');
  const allowed = allowedFailures(model, call);
  const [path] = call.paths;
  const isPlainMkdir =
    call.name === 'mkdir' && allowed.length > 0 && path?.node !== call.node && isWholeStatement(call.node);
  const folder = isPlainMkdir && path ? expressionFor(model, templateOf(path.node)) : undefined;
  return addCheck(model, call, {
    unless: folder && `-d ${folder}`,
    message: cannot(model, describe(model, call, attempt)),
    allowed: folder ? [] : allowed,
    onlyIfUndefined: call.access !== undefined,
    onlyWarns: /^(?:chmod|chown|utime)$/.test(call.name),
  });
}

function describe(model: Model, call: IoCall, attempt: string): Wording {
  const { name, node, handle } = call;
  const target = attempt === 'link' || call.args[0]?.parameter === 'FROM' ? nameTarget(model, call) : undefined;
  if (attempt === 'link') return target ? ['create the link ', ...target] : ['create the link'];
  const named = handle ? model.openerOf(handle.state?.openings[0]) : mayGetHandle(model, call) ? undefined : call;
  const path = namePath(model, named, node, /dir$/.test(name) ? 'the directory' : fileOf(handle && named));
  return [`${attempt} `, ...path, ...(target ? [' to ', ...target] : [])];
}

/** `truncate`, `chmod` and `copy` take a handle as well as a path, and a handle prints as `GLOB(0x...)`. */
function mayGetHandle(model: Model, { paths: [path] }: IoCall): boolean {
  const node = path?.node;
  if (!node || node.kind === 'string' || path.value.text !== undefined) return false;
  const references = node.kind === 'variable' ? model.names.symbols.of(node).references : [];
  return (
    namesAny(node, (name) => soundsLike(name, 'handleVariable')) ||
    soundsLike(literalsIn(node), 'handleVariable') ||
    references.some((it) => callsByHandle(model).has(it))
  );
}
