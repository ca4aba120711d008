// Calls of every form: the arguments are run here, and `effects/` says what the call does with their values.
import { FUNCTIONS, PRINTERS } from '../../reference/functions';
import { BUILTINS } from '../../syntax/keywords';
import { isCallOf } from '../../syntax/position';
import type { Block, Call, Expression, MethodCall, Word } from '../../syntax/tree';
import { applyBuiltin } from '../effects/builtins';
import { externalSubCalledBy } from '../effects/externalSubs';
import type { Flow } from '../effects/flow';
import { perform, type Operand } from '../effects/io';
import { applyMethod } from '../effects/methods';
import { constantNamed } from '../effects/options';
import { referenceOf } from '../effects/places';
import { callSub } from '../effects/subCalls';
import { callUnknownFunction } from '../effects/unknownCode';
import { nothing, unknown, type Value } from '../facts/value';
import { rowOf, userRowOf } from '../names/rows';
import { jump, runReturn } from './control';
import { evaluate, evaluateAll, operandOf } from './evaluate';
import { runCallback, runComparison, runFilter } from './loops';

export function evaluateWord(flow: Flow, node: Word): Value {
  const { names } = flow;
  const isCall =
    names.subCalledBy(node) ??
    names.moduleOf(node.name, node.start) ??
    (node.parent?.kind === 'method' ? undefined : externalSubCalledBy(flow, node)) ??
    (/[a-z]/.test(node.name) ? rowOf(names, node) : undefined);
  return constantNamed(flow, node) ?? (isCall ? callNamed(flow, node, []) : flow.read(names.symbols.of(node)));
}

export function evaluateCall(flow: Flow, call: Call): Value {
  const { name, prefix, args, indirect } = call;
  if (prefix !== '&' && BUILTINS.has(name)) {
    const isReplaced = prefix === '' && FUNCTIONS.has(name) && flow.names.moduleOf(name, call.start) !== undefined;
    if (!isReplaced) return evaluateBuiltin(flow, call);
  }
  if (indirect?.kind === 'block') runCallback(flow, indirect);
  else if (indirect) evaluate(flow, indirect);
  if (prefix === '&' && !call.hasParens) {
    if (call.parent?.kind === 'unary' || isCallOf(call.parent, 'defined')) return unknown();
    flow.hasOpaqueArguments = true;
  }
  return (args.length === 0 ? constantNamed(flow, call) : undefined) ?? callNamed(flow, call, args);
}

/** The only builtins that are known by name here are those that decide what runs next. */
function evaluateBuiltin(flow: Flow, call: Call): Value {
  const { name, args, indirect } = call;
  switch (name) {
    case 'return':
      runReturn(flow, call);
      return nothing();
    case 'next':
    case 'last':
    case 'redo':
    case 'goto':
      jump(flow, call);
      return nothing();
    case 'map':
    case 'grep': {
      const code = indirect ?? args[0];
      return code ? runFilter(flow, call, name === 'grep', code, indirect ? args : args.slice(1)) : unknown();
    }
    default: {
      if (name === 'sort' && indirect?.kind === 'block') {
        const sorted = applyBuiltin(flow, call, evaluateAll(flow, args));
        runComparison(flow, indirect, sorted);
        return sorted;
      }
      const subject = indirect && PRINTERS.has(name) ? handleOf(flow, indirect) : undefined;
      // A rehearsal is there for what a round changes, and a text that is only printed changes nothing.
      if (flow.isRehearsal && PRINTERS.has(name))
        return applyBuiltin(
          flow,
          call,
          args.map((it) => (isPlainText(it) ? unknown() : evaluate(flow, it))),
          subject,
        );
      return applyBuiltin(flow, call, evaluateAll(flow, args), subject);
    }
  }
}

const isPlainText = (node: Expression): boolean =>
  node.kind === 'string' && node.parts.every(({ kind }) => kind === 'text' || kind === 'variable');

function handleOf(flow: Flow, indirect: Expression | Block): Operand | undefined {
  if (indirect.kind !== 'block') return operandOf(flow, indirect);
  return indirect.statements.flatMap((it) => (it.kind === 'statement' ? [operandOf(flow, it.expression)] : [])).at(-1);
}

function callNamed(flow: Flow, node: Call | Word, args: Expression[]): Value {
  const values = evaluateAll(flow, args);
  const sub = flow.names.subCalledBy(node);
  const external = externalSubCalledBy(flow, node);
  const row = external ? userRowOf(flow.names, node) : rowOf(flow.names, node);
  if (row) return perform(flow, node, row, 'function', args, values);
  const callee = sub?.sub?.body ? sub.name : external;
  if (!callee) return callUnknownFunction(flow, node, args, values);
  return callSub(
    flow,
    node,
    callee,
    args.map((it, i) => ({ node: it, value: values[i] ?? unknown() })),
  );
}

export function evaluateMethod(flow: Flow, node: MethodCall): Value {
  const { invocant } = node;
  const reference =
    node.name === '' && invocant.kind === 'dereference' && invocant.sigil === '&' ? referenceOf(invocant) : undefined;
  const object = evaluate(flow, reference ?? invocant);
  if (node.dynamicName) evaluate(flow, node.dynamicName);
  return applyMethod(flow, node, object, evaluateAll(flow, node.args));
}
