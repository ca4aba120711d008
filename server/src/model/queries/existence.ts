import { addTo, memoize } from '../../common/collections';
import { conditionAround, loopAround, statementOf } from '../../syntax/position';
import type { Node } from '../../syntax/tree';
import { contains, findInside } from '../../syntax/walk';
import { does, removes, type IoCall } from '../facts/ioCall';
import { Model } from '../model';
import { endsByLeaving, stops } from './exits';
import { writtenPath } from './openings';
import { Reach, namedSubAround } from './search';
import { commands, unseenCode } from './unseenCode';

// What a file shows of whether a path is there when a call uses it.

/** The same text for the same path, where the flow cannot tell. */
function pathKeys(model: Model, call: IoCall): string[] {
  const written = writtenPath(call)?.map((piece) => (typeof piece === 'string' ? piece : model.source(piece)));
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

function othersOnPath(model: Model, call: IoCall): IoCall[] {
  const all = pathKeys(model, call).flatMap((key) => callsByPath(model).get(key)?.slice(0, MAX_NEIGHBOURS) ?? []);
  return [...new Set(all)].filter((other) => other !== call).sort((a, b) => a.node.start - b.node.start);
}

const runsBefore = (a: IoCall, b: IoCall): boolean => a.sub === b.sub && a.node.start < b.node.start;
const testsExistence = ({ name }: IoCall): boolean => /^-[efsrd]$/.test(name);
const makesDirectory = (call: IoCall | undefined): boolean =>
  call !== undefined && does(call, 'makeDirectory', 'makeTree');
const creates = (call: IoCall): boolean =>
  call.opening?.mode?.creates ?? (makesDirectory(call) || (!call.handle && does(call, 'write', 'append')));

/** Whether a test is part of a condition that holds only if it does, and the node runs only then. */
function isGuardOf(test: Node, node: Node): boolean {
  const guard = conditionAround(test);
  const inverts = (it: Node): boolean =>
    contains(it, test) && 'operator' in it && /^(?:or|not|\|\||!)$/.test(it.operator);
  const head = guard?.condition ?? statementOf(test);
  return !guard?.isNegated && !findInside(head, inverts) && contains(guard ?? head, node);
}

/** Whether a node is reached only where a call has found its path, or made it. */
function showsPathAt(model: Model, call: IoCall, node: Node): boolean {
  const statement = statementOf(call.node);
  if (contains(statement, node)) return !creates(call) && isGuardOf(call.node, node);
  if (statement.end > node.start || !contains(statement.parent, node)) return false;
  const { onFailure } = model.outcomeOf(call);
  const isMadeIfMissing = onFailure && findInside(onFailure, (it) => makesDirectory(model.callAt(it)));
  const stopsIfMissing = endsByLeaving(onFailure) || (call.opening !== undefined && model.diesByItself(call));
  return (creates(call) && statement.kind === 'statement') || stopsIfMissing || isMadeIfMissing !== undefined;
}

/** The call by which the program has made the path, or has made sure that it is there. */
function proofOfPath(model: Model, call: IoCall): IoCall | undefined {
  const tells = (other: IoCall): boolean =>
    removes(other)
      ? runsBefore(other, call)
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
  return othersOnPath(model, call).some((other) => creates(other) && !runsBefore(other, call));
}

/** Whether the code shows that the path may be missing: it makes it later, removes it, or asks after it and goes on. */
export function mayBeMissing(model: Model, call: IoCall): boolean {
  if (creates(call) || call.opening?.kind === 'pipe' || isKnownToExist(model, call)) return false;
  const goesOnWithout = (other: IoCall): boolean => {
    const { fate, onFailure } = model.outcomeOf(other);
    const needsIt = testsExistence(other) || (other.opening !== undefined && !creates(other));
    return needsIt && fate === 'tested' && !(onFailure && stops(model).isInside(onFailure));
  };
  const isMadeOnSomePaths = (other: IoCall): boolean =>
    creates(other) && !contains(statementOf(other.node).parent, call.node);
  return (
    isMissingAtFirst(model, call) ||
    othersOnPath(model, call).some(
      (it) => goesOnWithout(it) || isMadeOnSomePaths(it) || (removes(it) && runsBefore(it, call)),
    )
  );
}
