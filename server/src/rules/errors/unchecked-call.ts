import { isUnchecked } from '../../model/failure';
import type { IoCall } from '../../model/ioCall';
import type { Model } from '../../model/model';
import { takesLock } from '../../model/openings';
import { headOf } from '../../model/surroundings';
import { fixOf } from '../editing/edits';
import { cannot, dieWord, namePath, nameTarget, orDie } from '../editing/orDie';
import type { Fix, Rule } from '../rule';

/** What each call tries to do. */
const ATTEMPTS = new Map([
  ['chdir', 'enter'],
  ['rename', 'rename'],
  ['flock', 'lock'],
  ['File::Copy::copy', 'copy'],
  ['File::Copy::cp', 'copy'],
  ['File::Copy::move', 'move'],
  ['File::Copy::mv', 'move'],
  ['mkdir', 'create'],
  ['rmdir', 'remove'],
  ['unlink', 'delete'],
  ['chmod', 'change the permissions of'],
  ['chown', 'change the owner of'],
  ['utime', 'set the times of'],
  ['seek', 'seek in'],
  ['truncate', 'truncate'],
  ['link', 'link'],
  ['symlink', 'create the link'],
  ['read', 'read'],
  ['sysread', 'read'],
  ['syswrite', 'write to'],
]);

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
  why: 'These calls only return false when they fail. It is a warning for `chdir`, `rename`, `flock`, `copy` and `move`, where carrying on does harm, and a hint for `mkdir`, `unlink`, `chmod`, `seek`, `read` and the rest.',
  silentOn: "Releasing a lock; `chdir '/'`; calls that `autodie` covers, which are all but those of File::Copy.",
  bad: 'chdir $dir;\nunlink \'cache\' or die "Cannot delete the cache: $!";',
  good: 'chdir $dir or die "Cannot enter \'$dir\': $!";\nunlink \'cache\' or die "Cannot delete the cache: $!";',
  fix: 'Unsafe, since the script now stops where it carried on: adds `or die`. There is none for a list of files, where the result is a count.',
  policies: ['InputOutput::RequireCheckedSyscalls'],
  *check(model) {
    for (const call of model.callsTo(...ATTEMPTS.keys())) {
      const { node, name } = call;
      const attempt = ATTEMPTS.get(name) ?? '';
      const cannotFail = name === 'chdir' && call.args[0]?.value.text === '/';
      if (cannotFail || (name === 'flock' && !takesLock(call)) || !isUnchecked(model, call)) continue;
      const harm = HARM.get(attempt);
      yield {
        at: headOf(node),
        level: harm ? 'warning' : 'hint',
        message: `If this ${name.replace(/.*:/, '')} fails, ${harm ?? 'nothing says so'}. Check it with "or die".`,
        fix: () => addCheck(model, call, attempt),
      };
    }
  },
};

function addCheck(model: Model, call: IoCall, attempt: string): Fix | undefined {
  const files = call.args.filter(({ parameter }) => parameter === 'PATHS');
  if (
    files.length > 1 ||
    files.some(({ value, node }) => value.isList || (/^(?:glob|call|method)$/.test(node.kind) && node !== call.node))
  )
    return undefined;
  const open = call.handle ? model.callAt(call.handle.state?.openings[0]?.node) : call;
  const path = namePath(model, open, call.node, /enter|remove|create$/.test(attempt) ? 'the directory' : 'the file');
  const target = call.args[0]?.parameter === 'FROM' ? nameTarget(model, call) : [];
  const message = cannot(model, [`${attempt} `, ...path, ...target]);
  return fixOf(`Add "or ${dieWord(model, call.node)}"`, orDie(model, call, message, call.access !== undefined));
}
