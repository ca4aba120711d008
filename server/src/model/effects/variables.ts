// What a variable, an element or a piece of a string gives when it is read.
import type { Assignment, Dereference, Expression, Subscript, Unary, Variable } from '../../syntax/tree';
import { unwrap } from '../../syntax/walk';
import { checkedElements } from '../facts/checkedElements';
import { fromCommandLine } from '../facts/commandLine';
import { contents } from '../facts/contents';
import { lineEnd, newlineOf } from '../facts/lineEnd';
import { origin } from '../facts/origin';
import { code, referent, referred } from '../facts/reference';
import { isSelfDeleting, temporaryName } from '../facts/temporaryName';
import { matters, numeric, unknown, type Value } from '../facts/value';
import type { PerlSymbol } from '../names/symbols';
import type { Callee } from '../names/units';
import { asHarmlessAs } from './cleaning';
import { elementOf } from './elements';
import type { Flow } from './flow';
import { letEscape } from './holders';
import { readArguments } from './inputs';
import { lookUp, useJoinedLines } from './lineUses';
import { captured, capturesOf } from './matches';
import { disturb, isInVariable, noteCopy, symbolOf } from './places';
import { referentOf, withReferent } from './referents';
import { textOfItems } from './texts';

const OUTSIDE_VARIABLES = new Set(['@ARGV', '%ENV', '$ARGV']);
const NUMERIC_VARIABLES = new Set(['$$', '$.', '$?', '$<', '$>', '$^T']);

export function readVariable(flow: Flow, node: Variable): Value {
  if (node.sigil === '$#') return numeric();
  const symbol = flow.names.symbols.of(node);
  if (!symbol.isSpecial) return readCopy(flow, symbol, node);
  if (symbol === flow.special.arguments) return readArguments(flow, node);
  if (NUMERIC_VARIABLES.has(symbol.name)) return unknown({ key: `\0${symbol.name}\0`, isWord: true, source: node });
  if (node.sigil === '$' && /^[1-9]$/.test(node.name))
    return (
      (node.name === '1' ? flow.lastCapture?.copy() : undefined) ??
      captured(capturesOf(flow.lastMatch)[Number(node.name) - 1])
    );
  const value = readCopy(flow, symbol, node);
  if (symbol.name === '@ARGV' && !value.get(lineEnd)) return fromCommandLine(value.copy(), node);
  if (OUTSIDE_VARIABLES.has(symbol.name)) return value.with(origin, node);
  return symbol.name === '$File::Find::name' ? value.copy({ source: node }) : value;
}

function readCopy(flow: Flow, symbol: PerlSymbol, node: Variable): Value {
  const value = flow.read(symbol);
  noteCopy(flow, node, value);
  return value;
}

export function readElement(flow: Flow, node: Subscript, given: Value, index: Value): Value {
  const target = given.get(referent);
  const base = target ? flow.read(target) : given;
  const keys = node.bracket === '{' ? base.get(contents)?.keys : undefined;
  if (keys) lookUp(flow, node, index, keys);
  else if (index.known) flow.found.meetsLines ||= typeof newlineOf(index)?.source === 'object';
  const value = elementOf(flow, node, base, index);
  noteCopy(flow, node, value);
  const checked = given.get(checkedElements)?.get(index.key);
  return checked ? asHarmlessAs(checked)(value) : value;
}

export function dereference(flow: Flow, node: Dereference, reference: Value): Value {
  if (node.sigil === '&') flow.runOtherCode();
  if (node.sigil === '*') letEscape(flow, reference);
  if (node.sigil === '$#') return numeric();
  const target = symbolOf(flow, node);
  const value = target ? flow.read(target) : referentOf(flow, node.sigil, { node, value: reference });
  // What is changed through a reference that no variable holds would not be seen.
  if (reference.known && !isInVariable(node)) letEscape(flow, reference);
  noteCopy(flow, node, value);
  return value;
}

/** `\@list` and the like. Only where nothing else will change the variable does the reference know what is in it. */
export function referTo(flow: Flow, node: Unary, value: Value): Value {
  const { operand } = node;
  if (operand.kind === 'variable' && operand.sigil === '*') return value;
  const callee = operand.kind === 'call' && operand.prefix === '&' ? flow.names.subCalledBy(operand)?.name : undefined;
  if (callee) return codeOf(flow, callee);
  disturb(flow, operand);
  const reference = unknown({ source: node });
  const symbol = operand.kind === 'variable' ? flow.names.symbols.of(operand) : undefined;
  const isLastUse =
    symbol?.declaration && symbol.owner === flow.sub && flow.sub && symbol.references.at(-1) === operand;
  if (isLastUse && symbol.isList && matters(value))
    return withReferent(symbol.name.startsWith('@'), reference, value).copy({ source: node });
  if (!symbol || symbol.isSpecial) return reference;
  const isArgument = node.parent?.kind === 'call' || node.parent?.kind === 'method';
  return reference.set(referent, symbol).set(referred, isArgument ? value : undefined);
}

export function codeOf(flow: Flow, callee: Callee): Value {
  return unknown().set(code, flow.provider.followingOf(callee) && callee);
}

/** A value as a piece of a string. */
export function asText(flow: Flow, node: Expression, value: Value): Value {
  if (value.isList) {
    useJoinedLines(flow, node, value);
    return textOfItems(value);
  }
  if (!value.get(isSelfDeleting)) return value;
  const owner = symbolOf(flow, node);
  const isMadeHere = flow.lastCall?.node === node && flow.lastCall.row.deletesWithObject;
  return (owner ?? isMadeHere) ? value.with(temporaryName, { owner }) : value;
}

/** Notes an assignment that keeps the name of a temporary object, and may not keep the object. */
export function noteTemporaryName(flow: Flow, node: Assignment, given: Value): void {
  const { target } = node;
  // The environment holds only text.
  const isExported = target.kind === 'subscript' && target.base.kind === 'variable' && target.base.name === 'ENV';
  const value = isExported && given.get(isSelfDeleting) ? asText(flow, unwrap(node.value), given) : given;
  const name = flow.isRehearsal ? undefined : value.get(temporaryName);
  if (name && (isExported || !name.owner || name.owner === symbolOf(flow, target)))
    flow.found.keptNames.push({ node, value, sub: flow.sub, how: isExported ? 'exported' : 'stored' });
}
