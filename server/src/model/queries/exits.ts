import { memoize } from '../../common/collections';
import { Model } from '../model';
import { stopOf } from './order';
import { Reach, nodesOf } from './search';
import { sharesPackage, stringEvals } from './unseenCode';

// The calls by which a program gives up.

/** Where the file dies or exits, and the calls that may lead there. */
export const stops = memoize(
  (model: Model) =>
    new Reach(
      model,
      [...nodesOf(model, 'call'), ...model.stops].filter((it) => stopOf(model, it)),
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
