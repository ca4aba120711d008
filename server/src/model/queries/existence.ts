import { addTo, memoize } from '../../common/collections';
import { loopAround, statementOf } from '../../syntax/position';
import { shapeOf } from '../../syntax/shape';
import type { Node } from '../../syntax/tree';
import { findInside } from '../../syntax/walk';
import { does, removes, type IoCall } from '../facts/ioCall';
import { Model } from '../model';
import { stops } from './exits';
import { writtenPath } from './openings';
import { isReachedOnlyIf, precedes, runsBefore, succeedsBefore } from './order';
import { Reach, namedSubAround } from './search';
import { commands, unseenCode } from './unseenCode';

// What a file shows of whether a path is there when a call uses it.

/** The same text for the same path, where the flow cannot tell. */
function pathKeys(model: Model, call: IoCall): string[] {
  const written = writtenPath(call)?.map((piece) => (typeof piece === 'string' ? piece : shapeOf(piece)));
  return [...call.paths.slice(0, 1).map(({ value }) => value.key), ...(written ? [written.join('')] : [])].map((key) =>
    key.replace(/(?<=.)\/$/, ''),
  );
}

const callsByPath = memoize((model: Model) => {
  const found = new Map<string, IoCall[]>();
  for (const call of model.calls) for (const key of new Set(pathKeys(model, call))) addTo(found, key, call);
  return found;
});

const MAX_NEIGHBOURS = 200;

export function othersOnPath(model: Model, call: IoCall): IoCall[] {
  const all = pathKeys(model, call).flatMap((key) => callsByPath(model).get(key)?.slice(0, MAX_NEIGHBOURS) ?? []);
  return [...new Set(all)].filter((other) => other !== call).sort((a, b) => a.node.start - b.node.start);
}

const testsExistence = ({ name }: IoCall): boolean => /^-[efsrd]$/.test(name);
const makesDirectory = (call: IoCall | undefined): boolean =>
  call !== undefined && does(call, 'makeDirectory', 'makeTree');
const creates = (call: IoCall): boolean =>
  call.opening?.mode?.creates ?? (makesDirectory(call) || (!call.handle && does(call, 'write', 'append')));

/** Whether a node is reached only where a call has found its path, or made it. */
function showsPathAt(model: Model, call: IoCall, node: Node): boolean {
  if (!runsBefore(model, call.node, node)) return false;
  if (isReachedOnlyIf(model, call.node, true, node)) return true;
  const { onFailure } = model.outcomeOf(call);
  const isMadeIfMissing =
    onFailure && onFailure.end <= node.start && findInside(onFailure, (it) => makesDirectory(model.callAt(it)));
  return (
    (creates(call) && statementOf(call.node).kind === 'statement' && succeedsBefore(model, call.node, node)) ||
    (call.opening !== undefined && model.diesByItself(call)) ||
    !!isMadeIfMissing
  );
}

/** The call by which the program has made the path, or has made sure that it is there. */
function proofOfPath(model: Model, call: IoCall): IoCall | undefined {
  const tells = (other: IoCall): boolean =>
    removes(other)
      ? precedes(model, other.node, call.node)
      : (other.opening !== undefined || testsExistence(other) || creates(other)) &&
        other.sub === call.sub &&
        showsPathAt(model, other, call.node);
  const last = call.paths[0]?.file.isAbsent ? undefined : othersOnPath(model, call).findLast(tells);
  return last && !removes(last) ? last : undefined;
}

export const isKnownToExist = (model: Model, call: IoCall): boolean => proofOfPath(model, call) !== undefined;

/** The places that may remove a file. */
const removals = memoize(
  (model: Model) => new Reach(model, [...commands(model), ...model.calls.filter(removes).map(({ node }) => node)]),
);

/** Whether the path is known to exist, and no command or sub can have removed it since. */
export function isStillThere(model: Model, call: IoCall): boolean {
  const proof = proofOfPath(model, call);
  if (!proof || loopAround(proof.node) !== loopAround(call.node)) return false;
  const [sub, since] = [namedSubAround(call.node), { start: proof.node.end, end: call.node.start }];
  const isOfOtherPath = (it: Node): boolean => [model.callAt(it)].some((other) => other && removes(other));
  return !unseenCode(model).any.isFrom(sub, since) && removals(model).placesIn(sub, since).every(isOfOtherPath);
}

/** A counter or a cache: the program needs a path that only it makes, and that is missing in the first run. */
export function isMissingAtFirst(model: Model, call: IoCall): boolean {
  if (creates(call) || call.opening?.kind === 'pipe' || isKnownToExist(model, call)) return false;
  return othersOnPath(model, call).some((other) => creates(other) && !precedes(model, other.node, call.node));
}

/** Whether the code shows that the path may be missing: it makes it later, removes it, or asks after it and goes on. */
export function mayBeMissing(model: Model, call: IoCall): boolean {
  if (creates(call) || call.opening?.kind === 'pipe' || isKnownToExist(model, call)) return false;
  const goesOnWithout = (other: IoCall): boolean => {
    const { fate, onFailure } = model.outcomeOf(other);
    const needsIt = testsExistence(other) || (other.opening !== undefined && !creates(other));
    return needsIt && fate === 'tested' && !(onFailure && stops(model).isInside(onFailure));
  };
  const isMadeOnSomePaths = (other: IoCall): boolean => creates(other) && !runsBefore(model, other.node, call.node);
  return (
    isMissingAtFirst(model, call) ||
    othersOnPath(model, call).some(
      (it) => goesOnWithout(it) || isMadeOnSomePaths(it) || (removes(it) && precedes(model, it.node, call.node)),
    )
  );
}
