import { contextOf } from '../../syntax/context';
import { isCallOf, loopAround, statementOf } from '../../syntax/position';
import { variablesIn } from '../../syntax/template';
import type { Foreach, Node, Span, While } from '../../syntax/tree';
import { allInside, closest, contains, findInside } from '../../syntax/walk';
import type { IoCall } from '../facts/ioCall';
import { Model } from '../model';
import { assignedValue, isModification } from '../names/references';
import { exitsOf, stopOf } from './order';
import { isTopic, topicLoopAround } from './topic';

// Whether what is written over a file takes the place of all that was read from it.

const KEEPS_WHOLE = /^(?:grep|map|sort|reverse|join|split|lc|uc|scalar)$/;
const MAX_STEPS = 50;

/** Whether a loop goes through all of a text, and is not left early. */
function goesThroughAll(model: Model, loop: While | Foreach, isWhole: (node: Node) => boolean): boolean {
  const source = loop.kind === 'foreach' ? loop.list : loop.condition;
  return source !== undefined && isWhole(source) && exitsOf(model, loop).every((it) => stopOf(model, it) === 'dies');
}

/** Whether a node runs whenever some code does, or else under conditions that each look at the item in hand. */
function runsForItsItem(node: Node, code: Node, loop: While | Foreach | undefined): boolean {
  const item = loop?.kind === 'foreach' ? loop.variable : loop?.condition;
  const slots = new Set(
    [...(item ? variablesIn(item) : []), ...(loop ? variablesIn(loop.body).filter(isModification) : [])].map(
      ({ slot }) => slot,
    ),
  );
  const looksAtItem = (test: Node): boolean =>
    findInside(test, (it) => it.kind === 'pattern' || isTopic(it) || (it.kind === 'variable' && slots.has(it.slot))) !==
    undefined;
  const holdsBack = (it: Node): boolean => {
    if (it.kind === 'if')
      return !it.otherwise && !(loop && it.branches.some(({ condition }) => looksAtItem(condition)));
    return it.kind === 'logical' && !contains(it.operands[0], node) && !(loop && looksAtItem(it.operands[0]));
  };
  return closest(node, (it) => contains(it, code) || holdsBack(it)) === closest(node, (it) => contains(it, code));
}

/** Whether a `print`, with the loop that it may stand in, writes what has become of the whole of a read. */
export function writesAllOf(model: Model, read: Node, print: IoCall, loop: While | Foreach | undefined): boolean {
  const seen = new Set<unknown>();
  const isFilledWhole = (mention: Node): boolean => {
    const value = assignedValue(mention);
    const around = loopAround(mention);
    const isAdded =
      isCallOf(mention.parent, 'push', 'unshift') ||
      (mention.parent?.kind === 'assignment' && mention.parent.operator === '.=');
    if (isAdded)
      return (
        around !== undefined && runsForItsItem(mention, print.node, around) && goesThroughAll(model, around, isWhole)
      );
    return value !== undefined && runsForItsItem(mention, print.node, undefined) && isWhole(value);
  };
  const isWhole = (node: Node): boolean => {
    if (node === read) return true;
    if (seen.has(node) || seen.add(node).size > MAX_STEPS) return false;
    if (node.kind === 'variable') {
      const mentions = model.names.symbols.of(node).references.filter(({ start }) => start < print.node.end);
      const isCut = mentions.some(
        (it) =>
          assignedValue(it) &&
          findInside(
            assignedValue(it) ?? it,
            (part) => (part.kind === 'subscript' && part.isSlice) || isCallOf(part, 'splice', 'substr'),
          ),
      );
      return !isCut && mentions.some(isFilledWhole);
    }
    if (node.kind === 'call')
      return (KEEPS_WHOLE.test(node.name) || node.name === 'defined') && node.args.some(isWhole);
    if (node.kind === 'do') return contains(node, read);
    if (node.kind === 'assignment') return isWhole(node.value);
    const parts: Node[] =
      node.kind === 'list'
        ? node.items
        : node.kind === 'string'
          ? node.parts
          : node.kind === 'binary'
            ? node.operands
            : [];
    return parts.some(isWhole);
  };
  return loop
    ? runsForItsItem(print.node, loop, loop) && goesThroughAll(model, loop, isWhole)
    : print.args.some(({ node }) => isWhole(node));
}

/** Whether what some code writes may have lost a part since a read, in the statements of a block between the two. */
export function mayBeShortened(block: Node, read: Span, write: Node): boolean {
  const between = allInside(block, (it) => it.start >= read.start && it.end <= write.end);
  const written = new Set(variablesIn(write).map(({ slot }) => slot));
  const isWritten = (code: Node | undefined): boolean =>
    code !== undefined && variablesIn(code).some(({ slot }) => written.has(slot));
  // The code whose values go into what is written, and the loops that go through it.
  const sources = [write];
  for (const it of between.toReversed()) {
    const target =
      it.kind === 'assignment'
        ? it.target
        : isCallOf(it, 'push', 'unshift')
          ? it.args[0]
          : it.kind === 'foreach'
            ? it.list
            : undefined;
    if (!isWritten(target) || sources.length > MAX_STEPS) continue;
    const loop = loopAround(it);
    sources.push(loop && loop.start >= read.start ? loop : it);
    for (const { slot } of variablesIn(sources.at(-1) ?? it)) written.add(slot);
  }
  const removes = (it: Node): boolean => {
    const isInSource = sources.some((source) => contains(source, it));
    if (it.kind === 'pattern')
      return it.operator === 's' && (isInSource || isWritten(topicLoopAround(it) ?? statementOf(it)));
    if (it.kind === 'if')
      return isInSource && findInside(it, (inner) => isCallOf(inner, 'print', 'push')) !== undefined;
    if (it.kind !== 'call') return false;
    if (/^(?:splice|shift|pop|delete)$/.test(it.name)) return isWritten(it.args[0]);
    return isInSource && (it.name === 'next' || (it.name === 'grep' && contextOf(it) !== 'scalar'));
  };
  return between.some(removes);
}
