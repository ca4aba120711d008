import type { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { temporaryName } from '../../model/queries/values';
import { assignedValue, type PerlSymbol } from '../../model/queries/variables';
import { headOf } from '../../syntax/position';
import type { Rule } from '../rule';

export const tempfileLifetime: Rule = {
  id: 'tempfile-lifetime',
  level: 'warning',
  summary: 'Only the name of a temporary object is kept.',
  why: 'File::Temp, Path::Tiny and Mojo::File delete the file or directory as soon as the object goes out of scope, so the name leads nowhere.',
  silentOn: '`UNLINK => 0` or `CLEANUP => 0`; an object that is kept elsewhere too.',
  bad: 'use File::Temp;\nsub scratch {\n    my $temp = File::Temp->new;\n    return $temp->filename;\n}',
  good: 'use File::Temp;\nsub scratch {\n    my $temp = File::Temp->new;\n    return $temp;\n}',
  *check(model) {
    if (model.names.symbols.findGlobal('$', 'File::Temp::KEEP_ALL')) return;
    for (const { node, value, sub } of model.returns) {
      const owner = value.get(temporaryName)?.owner;
      if (owner && (!owner.declaration || owner.owner !== sub || owner.isShared || !diesWithScope(model, owner)))
        continue;
      yield {
        at: headOf(node),
        message: 'Only the name is kept, and the temporary file is deleted when its object goes. Keep the object.',
        cause: owner?.declaration && { at: owner.declaration, message: 'This object goes when the sub ends.' },
      };
    }
  },
};

/** Whether the object is only ever asked for its name or used as a handle. */
function diesWithScope(model: Model, { references }: PerlSymbol): boolean {
  return references.every((reference) => {
    const { parent } = reference;
    if (assignedValue(reference)) return true;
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
