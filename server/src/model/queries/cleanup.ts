import { memoize } from '../../common/collections';
import { soundsLike } from '../../reference/guesses';
import { closestInSub, isCallOf, isFatal, subAround } from '../../syntax/position';
import type { Node, Sub } from '../../syntax/tree';
import { closest } from '../../syntax/walk';
import type { IoCall } from '../facts/ioCall';
import { Model } from '../model';
import { signalHandlers } from '../names/implicitCalls';
import { callSites } from './callers';
import { findVariable } from './failure';

// Whether code runs as a program winds up, where a `die` skips the rest and hides the first error.

const isEndOfRun = (node: Node): boolean =>
  (isCallOf(node, 'exit') && node.args.some((status) => status.kind !== 'number' || status.value !== 0)) ||
  isFatal(node);

const endsInFailure = (block: Node): boolean => {
  const last = block.kind === 'block' && block.parent ? block.statements.at(-1) : undefined;
  return last?.kind === 'statement' && isEndOfRun(last.expression);
};

const failureHandlers = memoize(
  (model: Model) =>
    new Set<Node | undefined>(
      // What a missing file leads to is ordinary work.
      model.calls
        .filter(({ name }) => /^[a-z]/.test(name) && !/^(?:readline|readdir|eof|stat|lstat|glob|system)$/.test(name))
        .map((call) => model.outcomeOf(call).onFailure),
    ),
);

/** Whether a node stands, in its own sub, in code that runs at the end or after something went wrong. */
function standsInCleanup(model: Model, node: Node): boolean {
  const isCleanup = (it: Node): boolean =>
    (it.kind === 'bareBlock' && (it.phase === 'END' || it.phase === 'defer')) ||
    (it.parent?.kind === 'try' && it.parent.body !== it) ||
    (it.kind === 'branch' && findVariable(model, it.condition, '$@') !== undefined) ||
    (failureHandlers(model).has(it) && !model.callAt(node)?.opening) ||
    endsInFailure(it);
  return (
    (failureHandlers(model).has(node) && !model.callAt(node)?.opening) || closestInSub(node, isCleanup) !== undefined
  );
}

/** Whether a sub is there for cleaning up, or any chain of calls to it starts in such code. */
const cleansUp = memoize((model: Model) => {
  const verdicts = new Map<Sub, boolean>();
  const sitesOf = (sub: Sub): Node[] => callSites(model).get(sub) ?? [];
  const showsIt = (sub: Sub): boolean =>
    soundsLike(sub.name, 'cleanup') ||
    signalHandlers(model.names).has(sub) ||
    sitesOf(sub).some((site) => standsInCleanup(model, site));
  return (start: Sub): boolean => {
    const callees = new Map<Sub, Sub | undefined>([[start, undefined]]);
    for (const sub of callees.keys()) {
      if (verdicts.get(sub) === false) continue;
      if (verdicts.get(sub) ?? showsIt(sub)) {
        for (let it: Sub | undefined = sub; it; it = callees.get(it)) verdicts.set(it, true);
        return true;
      }
      for (const caller of sitesOf(sub).map(subAround)) if (caller && !callees.has(caller)) callees.set(caller, sub);
    }
    for (const sub of callees.keys()) verdicts.set(sub, false);
    return false;
  };
});

export function isInCleanup(model: Model, { node }: IoCall): boolean {
  const isCleanupSub = (it: Node): boolean => it.kind === 'sub' && cleansUp(model)(it);
  return standsInCleanup(model, node) || closest(node, isCleanupSub) !== undefined;
}
