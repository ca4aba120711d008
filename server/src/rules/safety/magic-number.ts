import type { Model } from '../../model/model';
import { sharesPackage } from '../../model/queries/unseenCode';
import { constantsFor } from '../../reference/constants';
import { upTo } from '../../syntax/position';
import type { Node } from '../../syntax/tree';
import { findInside } from '../../syntax/walk';
import { replace } from '../editing/edits';
import { addImports, addModule } from '../editing/imports';
import { fixOf, safely, withheld } from '../editing/repairs';
import type { Repair, Rule } from '../rule';

export const magicNumber: Rule = {
  id: 'magic-number',
  level: 'hint',
  summary: 'A lock or the flags of `sysopen` are given as a number.',
  why: 'Few readers know that 2 is `LOCK_EX` and 8 is `LOCK_UN`. The numbers for `sysopen` even differ from system to system.',
  bad: 'flock $fh, 2 or die "Cannot lock: $!";',
  good: 'use Fcntl \':flock\';\nflock $fh, LOCK_EX or die "Cannot lock: $!";',
  fix: 'Writes the constants, and imports them; where other files share the package, it writes their full names instead. Safe for `flock`, unless an unknown module may export the same names; unsafe for `sysopen`, where it takes the numbers of Linux.',
  change: 'may be another number on another system',
  *check(model) {
    for (const call of model.callsTo('flock', 'sysopen')) {
      for (const { parameter, node, value } of call.args) {
        if (parameter !== 'OPERATION' && parameter !== 'FLAGS') continue;
        if (value.number === undefined || findInside(node, ({ kind }) => kind !== 'number' && kind !== 'binary'))
          continue;
        const names = constantsFor(parameter, value.number)?.map(({ name }) => name);
        const code = names?.join(' | ');
        const isLock = parameter === 'OPERATION';
        yield {
          at: upTo(call.node, node),
          message: isLock
            ? `This number hides which lock is meant. Use ${code ?? 'the LOCK_ constants'} from Fcntl.`
            : `These flags differ from system to system. Use the constants from Fcntl${code ? `: on Linux, ${code}` : ''}.`,
          fix: () =>
            names ? useConstants(model, node, names, isLock) : withheld('No constants add up to this number.'),
        };
      }
    }
  },
};

function useConstants(model: Model, number: Node, names: string[], isLock: boolean): Repair {
  const title = `Use ${names.join(' | ')}`;
  const isImported = names.every((name) => model.names.moduleOf(name, number.start));
  if (isImported || !sharesPackage(model)) {
    const imports = addImports(model, number.start, ...names);
    const mayClash = Array.isArray(imports) && imports.length > 0 && model.names.mayDefineAnything;
    return safely(fixOf(title, imports, replace(number, names.join(' | '))), isLock && !mayClash);
  }
  // Another file of the package may define the same names, so nothing is imported.
  const code = names.map((name) => `Fcntl::${name}()`).join(' | ');
  return safely(fixOf(title, addModule(model, number.start, 'Fcntl', ' ()'), replace(number, code)), isLock);
}
