import type { Model } from '../../model/model';
import { piecesOf, temporaryOwner } from '../../model/queries/values';
import { assignedValue, type PerlSymbol } from '../../model/queries/variables';
import { headOf } from '../../syntax/position';
import type { Rule } from '../rule';

const MESSAGE = 'Only the name is kept, and File::Temp deletes the file when its object goes. Keep the object.';
const KEEPS_FILE = /(?:UNLINK|CLEANUP)\W+0|%|@/;

export const tempfileLifetime: Rule = {
  id: 'tempfile-lifetime',
  level: 'warning',
  summary: 'Only the name of a File::Temp object is kept.',
  why: 'The file or directory is deleted as soon as the object goes out of scope, so the name leads nowhere.',
  silentOn: '`UNLINK => 0` or `CLEANUP => 0`; an object that is kept elsewhere too.',
  bad: 'use File::Temp;\nsub scratch {\n    my $temp = File::Temp->new;\n    return $temp->filename;\n}',
  good: 'use File::Temp;\nsub scratch {\n    my $temp = File::Temp->new;\n    return $temp;\n}',
  *check(model) {
    if (model.names.symbols.findGlobal('$', 'File::Temp::KEEP_ALL')) return;
    for (const { node, value, sub } of model.returns) {
      const owner = [value, ...piecesOf(value)].find((it) => it.get(temporaryOwner))?.get(temporaryOwner);
      if (!owner?.declaration || owner.owner !== sub || owner.isShared || !diesWithScope(model, owner)) continue;
      yield {
        at: headOf(node),
        message: MESSAGE,
        cause: { at: owner.declaration, message: 'This object goes when the sub ends.' },
      };
    }
    for (const { node } of model.callsTo('File::Temp::filename', 'File::Temp::dirname')) {
      const isAtOnce =
        node.kind === 'method' && node.invocant.kind === 'method' && !KEEPS_FILE.test(model.code(node.invocant));
      const isReturned = node.parent?.kind === 'call' && node.parent.name === 'return';
      if (isAtOnce && isReturned) yield { at: headOf(node.parent ?? node), message: MESSAGE };
    }
  },
};

/** Whether the object is only ever asked for its name or used as a handle. */
function diesWithScope(model: Model, { references }: PerlSymbol): boolean {
  return references.every((reference) => {
    const { parent } = reference;
    const value = assignedValue(reference);
    if (value) return !KEEPS_FILE.test(model.code(value));
    if (parent?.kind === 'method') return parent.invocant === reference && parent.name !== 'unlink_on_destroy';
    const user = parent?.kind === 'statement' ? parent.parent?.parent : parent;
    return parent?.kind === 'string' || parent?.kind === 'binary' || (model.callAt(user)?.name ?? '&') !== '&';
  });
}
