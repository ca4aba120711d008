import { memoize } from '../../common/collections';
import { isCallOf, isFatal } from '../../syntax/position';
import type { Node } from '../../syntax/tree';
import { Model } from '../model';
import { Reach, nodesOf } from './search';
import { sharesPackage, stringEvals } from './unseenCode';

// The calls by which a program gives up.

/** Where the file dies or exits, and the calls that may lead there. */
export const stops = memoize(
  (model: Model) =>
    new Reach(
      model,
      nodesOf(model, 'call').filter((it) => isFatal(it) || it.name === 'exit'),
    ),
);

/** Whether the program may go on after a `die`. */
export const catchesErrors = memoize(
  (model: Model): boolean =>
    nodesOf(model, 'eval').length + nodesOf(model, 'try').length + stringEvals(model).length > 0 ||
    sharesPackage(model) ||
    model.names.regions.some(({ packageName }) => packageName !== 'main') ||
    model.names.namedTerms.some(({ name }) => name === 'try'),
);

/** Whether some code ends by leaving: its sub, its loop or the program. */
export function endsByLeaving(code: Node | undefined): boolean {
  if (code?.kind === 'block') return endsByLeaving(code.statements.at(-1));
  if (code?.kind === 'statement') return endsByLeaving(code.expression);
  if (code?.kind === 'do') return endsByLeaving(code.body);
  return isCallOf(code, 'return', 'next', 'last', 'exit') || isFatal(code);
}
