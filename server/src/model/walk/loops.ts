import { isMeantToRepeat } from '../../syntax/rounds';
import type { Block, Expression, Foreach, Node, While } from '../../syntax/tree';
import { flatten, unwrap } from '../../syntax/walk';
import { asHarmlessAs, cleanPlace, isClean } from '../effects/cleaning';
import { mapped } from '../effects/elements';
import { itemWithFileFacts } from '../effects/files';
import type { Flow } from '../effects/flow';
import { endedAs, inNextRound, reachEnd } from '../effects/handles';
import { letEscape } from '../effects/holders';
import { eachItemOf } from '../effects/lists';
import { disturb, symbolOf } from '../effects/places';
import { contents } from '../facts/contents';
import { itemOf, listOf } from '../facts/derive';
import { handleState, sharedState } from '../facts/handle';
import { joinSlots } from '../facts/join';
import { newlineOf } from '../facts/lineEnd';
import { Junction } from '../facts/state';
import { nothing, unknown, type Value } from '../facts/value';
import type { PerlSymbol } from '../names/symbols';
import { branch, branchOnBlock } from './conditions';
import { runBlock, runBody } from './control';
import { evaluate, evaluateList } from './evaluate';
import { enterLoopBody } from './labels';

/** Walks a loop. `round` runs it once: it adds the ways out to `exits`, and ends where the next round would start. */
function runLoop(flow: Flow, node: Node, round: (exits: Junction) => void): void {
  const mark = flow.reworked.length;
  runRounds(flow, node, round);
  // The path with no round has no item either.
  if (flow.reworked.length > mark)
    for (const { container, item } of flow.reworked.splice(mark)) cleanPlace(flow, container, asHarmlessAs(item));
}

/** A rehearsal first finds what a round changes, for all the loops inside too, so no code is walked more than twice. */
function runRounds(flow: Flow, node: Node, round: (exits: Junction) => void): void {
  const entry = flow.state;
  const { epoch } = flow;
  if (flow.isRehearsal) {
    const exits = new Junction();
    round(exits);
    const changes = flow.state.isReachable ? flow.state.changesSince(entry) : [];
    flow.loopChanges.set(node, { changes, runsOtherCode: flow.epoch !== epoch });
    const left = exits.meet(flow.state.unreachable());
    flow.state = exits.meet(flow.state);
    // That join stands for the later rounds. They too end only where the first would.
    for (const { slot, value } of left.isReachable ? changes : []) {
      if (value?.get(handleState)) flow.state = flow.state.set(slot, endedAs(flow.state.get(slot), left.get(slot)));
    }
    return;
  }
  if (!flow.loopChanges.has(node)) {
    const localCount = flow.localized.length;
    flow.isRehearsal = true;
    runRounds(flow, node, round);
    flow.isRehearsal = false;
    flow.localized.length = localCount;
    flow.state = entry;
  }
  const rehearsed = flow.loopChanges.get(node);
  flow.loopChanges.delete(node);
  if (rehearsed?.runsOtherCode) flow.runOtherCode();
  const atStart = isMeantToRepeat(flow.tree, node) ? inNextRound : joinSlots;
  for (const { slot, value } of rehearsed?.changes ?? []) {
    const before = flow.state.get(slot);
    if (before ?? (newlineOf(value) || value?.get(contents) || value?.get(sharedState)))
      flow.state = flow.state.set(slot, atStart(before, value));
  }
  const exits = new Junction();
  round(exits);
  flow.state = exits.meet(flow.state.unreachable());
}

function runLoopBody(flow: Flow, loop: While | Foreach, exits: Junction): void {
  // `do {...} while` and the modifiers are no loops to `next` and `last`, except for `for`.
  const takesJumps = loop.body.kind === 'block' || loop.kind === 'foreach';
  const next = new Junction();
  if (takesJumps) flow.jumpTargets.push({ kind: 'loop', label: loop.label, next, last: exits });
  enterLoopBody(flow, loop.body);
  runBody(flow, loop.body);
  if (takesJumps) flow.jumpTargets.pop();
  flow.state = next.meet(flow.state);
  if (loop.step?.kind === 'block') runBlock(flow, loop.step);
  else if (loop.step) evaluate(flow, loop.step);
}

const SETS_TOPIC = new Set(['readline', 'readdir', 'glob', 'each']);

export function runWhile(flow: Flow, loop: While): void {
  if (loop.initial) evaluate(flow, loop.initial);
  const condition = loop.condition && unwrap(loop.condition);
  const setsTopic =
    !loop.isNegated && condition && SETS_TOPIC.has(condition.kind === 'call' ? condition.name : condition.kind);
  const test = (exits: Junction): void => {
    if (!condition || (condition.kind === 'number' && (condition.value === 0) === loop.isNegated)) return;
    if (setsTopic) {
      const value = evaluate(flow, condition);
      const goingOn = flow.state;
      flow.write(flow.special.topic, nothing());
      reachEnd(flow, condition);
      exits.add(flow.state);
      flow.state = goingOn;
      flow.write(flow.special.topic, value.isList ? itemOf(value) : value);
      return;
    }
    const { whenTrue, whenFalse } = branch(flow, condition);
    exits.add(loop.isNegated ? whenTrue : whenFalse);
    flow.state = loop.isNegated ? whenFalse : whenTrue;
  };
  const testsLast = loop.body.kind === 'statement' && loop.body.expression.kind === 'do';
  runLoop(flow, loop, (exits) => {
    if (!testsLast) test(exits);
    runLoopBody(flow, loop, exits);
    if (testsLast) test(exits);
  });
}

/** Walks code once for each item of a list, with a variable as the alias of the item. */
function runOverItems(
  flow: Flow,
  node: Node,
  alias: PerlSymbol,
  sources: Expression[],
  list: Value,
  round: (exits: Junction) => void,
): void {
  const mark = flow.localized.length;
  flow.localize(alias);
  let isChanged = false as boolean;
  let left: Value | undefined;
  runLoop(flow, node, (exits) => {
    exits.add(flow.state);
    const item = list.isList ? eachItemOf(list) : list;
    flow.refine(alias, item);
    round(exits);
    left = flow.state.get(alias.slot);
    isChanged ||= left?.key !== item.key;
    // The next round may look at the items that this one changed.
    if (isChanged) for (const place of aliased(sources)) disturb(flow, place);
  });
  flow.restoreLocals(mark);
  if (isChanged) for (const place of aliased(sources)) disturb(flow, place);
  if (left && list.known && (isChanged || isClean(left)))
    for (const place of aliased(sources)) cleanPlace(flow, place, asHarmlessAs(left));
}

const PASSES_ALIASES = new Set(['reverse', 'sort', 'grep', 'values']);

/** The places whose items a loop over a list can change. */
function aliased(sources: Expression[]): Expression[] {
  return flatten(sources).flatMap((it) => (it.kind === 'call' && PASSES_ALIASES.has(it.name) ? aliased(it.args) : it));
}

export function runForeach(flow: Flow, loop: Foreach): void {
  const given = evaluate(flow, loop.list);
  // The loop's variable is a second name for a handle, as it is for each of several.
  const list = given.get(handleState) && !given.isList ? letEscape(flow, given, loop.list) : given;
  const alias = loop.variable ? symbolOf(flow, loop.variable) : flow.special.topic;
  if (alias)
    runOverItems(flow, loop, alias, [loop.list], list, (exits) => {
      runLoopBody(flow, loop, exits);
    });
  else {
    runLoop(flow, loop, (exits) => {
      exits.add(flow.state);
      runLoopBody(flow, loop, exits);
    });
  }
}

/** `map` and `grep`. */
export function runFilter(
  flow: Flow,
  node: Expression,
  isGrep: boolean,
  code: Expression | Block,
  sources: Expression[],
): Value {
  const { topic } = flow.special;
  let result = unknown();
  runOverItems(flow, node, topic, sources, evaluateList(flow, sources), () => {
    if (!isGrep) {
      result = code.kind === 'block' ? runBlock(flow, code) : evaluate(flow, code);
      return;
    }
    const { whenTrue, whenFalse } = code.kind === 'block' ? branchOnBlock(flow, code) : branch(flow, code);
    flow.state = whenTrue;
    result = itemWithFileFacts(flow, flow.read(topic));
    flow.state = new Junction().add(whenFalse).meet(flow.state);
  });
  return mapped(result);
}

/** A block that a function runs any number of times, with who knows what in `$_`. */
export function runCallback(flow: Flow, block: Block): void {
  runOverItems(flow, block, flow.special.topic, [], listOf(unknown()), () => runBlock(flow, block));
}

/** The block of a `sort`, which has two of the items in `$a` and `$b`. */
export function runComparison(flow: Flow, block: Block, list: Value): void {
  const mark = flow.localized.length;
  for (const name of ['a', 'b']) {
    const symbol = flow.provider.globalAt(`$${flow.names.qualify(name, block.start)}`);
    if (!symbol) continue;
    flow.localize(symbol);
    flow.refine(symbol, eachItemOf(list));
  }
  runCallback(flow, block);
  flow.restoreLocals(mark);
}
