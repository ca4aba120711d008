import type { Model } from '../../model/model';
import { does, removes, type IoCall, type KeptName, type PathUse } from '../../model/queries/calls';
import { namedSubAround } from '../../model/queries/search';
import { commands, unseenCode } from '../../model/queries/unseenCode';
import { directory, piecesOf, temporaryName } from '../../model/queries/values';
import { assignedValue, type PerlSymbol } from '../../model/queries/variables';
import { headOf, subAround } from '../../syntax/position';
import { namesAny } from '../../syntax/shape';
import type { Node } from '../../syntax/tree';
import { closest, contains } from '../../syntax/walk';
import { firstTime, type Rule } from '../rule';

export const tempfileLifetime: Rule = {
  id: 'tempfile-lifetime',
  level: 'warning',
  summary: 'Only the name of a temporary object is kept.',
  why: 'File::Temp, Path::Tiny and Mojo::File delete the file or directory as soon as the object goes out of scope, so the name leads nowhere.',
  silentOn:
    '`UNLINK => 0` or `CLEANUP => 0`; an object that is kept elsewhere too; a name that is taken only to make a new file of it.',
  bad: 'use File::Temp;\nsub scratch {\n    my $temp = File::Temp->new;\n    return $temp->filename;\n}',
  good: 'use File::Temp;\nsub scratch {\n    my $temp = File::Temp->new;\n    return $temp;\n}',
  *check(model) {
    if (model.names.symbols.findGlobal('$', 'File::Temp::KEEP_ALL')) return;
    const isNew = firstTime();
    for (const kept of model.keptNames) {
      const { node, value, sub, how } = kept;
      const owner = value.get(temporaryName)?.owner;
      const goesWithSub = sub !== undefined && owner?.owner === sub;
      if (
        owner &&
        (!owner.declaration || owner.isShared || !(goesWithSub || how === 'stored') || !diesWithScope(model, owner))
      )
        continue;
      if (how === 'stored' ? !isNeeded(model, kept) : owner && how === 'exported' && isUsedInTime(model, node))
        continue;
      if (!isNew(piecesOf(value)[0]?.key) && how === 'stored') continue;
      yield {
        at: headOf(node),
        message: 'Only the name is kept, and the temporary file is deleted when its object goes. Keep the object.',
        cause: owner?.declaration && {
          at: owner.declaration,
          message: how === 'stored' ? 'Only this variable had the object.' : 'This object goes when the sub ends.',
        },
      };
    }
  },
};

/** Whether the object is only ever asked for its name or used as a handle. */
function diesWithScope(model: Model, { references }: PerlSymbol): boolean {
  return references.every((reference) => {
    const { parent } = reference;
    if (assignedValue(reference) ?? closest(reference, isExport)) return true;
    // A method may give the object itself.
    if (parent?.kind === 'method')
      return (
        parent.invocant === reference &&
        (model.callAt(parent)?.row.gives !== 'self' ||
          model.outcomeOf(model.callAt(parent) as IoCall).fate === 'dropped')
      );
    const user = parent?.kind === 'statement' ? parent.parent?.parent : parent;
    return parent?.kind === 'string' || parent?.kind === 'binary' || (model.callAt(user)?.name ?? '&') !== '&';
  });
}

const isExport = (node: Node): boolean =>
  node.kind === 'assignment' && namesAny(node.target, (name) => name === '%ENV');

/** Whether the program counts on the file or the folder still being there. */
function isNeeded(model: Model, { node, value }: KeptName): boolean {
  const [name] = piecesOf(value);
  const isOfName = ({ value }: PathUse): boolean => piecesOf(value)[0]?.key === name?.key;
  const first = model.effects.find(
    (call) => call.node.start > node.start && call.paths.some(isOfName) && !does(call, 'test'),
  );
  const path = first?.paths.find(isOfName);
  if (!first || !path) return value.pieces !== undefined && name?.get(directory) !== undefined;
  return (
    !does(first, 'makeTree') && !removes(first) && (!path.isTarget || path.value.key.startsWith(`${name?.key ?? ''}/`))
  );
}

/** Whether the sub goes on to run code that may read the environment. */
function isUsedInTime(model: Model, node: Node): boolean {
  const rest = { start: node.end, end: subAround(node)?.end ?? 0 };
  return (
    unseenCode(model).any.isFrom(namedSubAround(node), rest) ||
    [...commands(model), ...model.names.namedTerms].some((it) => contains(rest, it))
  );
}
