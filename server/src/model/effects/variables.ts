// What a variable, an element or a piece of a string gives when it is read.
import type { Expression, Subscript, Variable } from '../../syntax/tree';
import { itemOf } from '../facts/derive';
import { fields } from '../facts/fields';
import { withoutDots } from '../facts/listing';
import { objectClass } from '../facts/objectClass';
import { origin } from '../facts/origin';
import { temporaryOwner } from '../facts/temporaryName';
import { isWord, numeric, unknown, Value } from '../facts/value';
import type { Flow } from './flow';
import { capturesOf } from './matches';
import { readWhole, symbolOf } from './places';
import { readArguments } from './summary';

const OUTSIDE_VARIABLES = new Set(['@ARGV', '%ENV', '$ARGV']);
const NUMERIC_VARIABLES = new Set(['$$', '$.', '$?', '$<', '$>', '$^T']);

export function readVariable(flow: Flow, node: Variable): Value {
  if (node.sigil === '$#') return numeric();
  const symbol = flow.names.symbols.of(node);
  if (!symbol.isSpecial) return readWhole(flow, symbol, node);
  if (symbol === flow.analysis.arguments) return readArguments(flow, node);
  if (NUMERIC_VARIABLES.has(symbol.name)) return unknown({ key: `\0${symbol.name}\0`, isWord: true, source: node });
  if (node.sigil === '$' && /^[1-9]$/.test(node.name))
    return unknown({ isWord: capturesOf(flow, flow.lastMatch)[Number(node.name) - 1] ?? false });
  const value = readWhole(flow, symbol, node);
  if (OUTSIDE_VARIABLES.has(symbol.name)) return value.with(origin, node);
  return symbol.name === '$File::Find::name' ? value.copy({ source: node }) : value;
}

export function elementOf(node: Subscript, base: Value, index: Value): Value {
  const field = base.get(fields)?.get(index.key);
  if (field) return field;
  const key = base.key.length + index.key.length < 200 ? `\0${base.key}{${index.key}}\0` : undefined;
  if (node.bracket === '{' || (!base.isList && !node.isSlice)) {
    const element = new Value(key);
    const from = base.get(origin);
    element.isList = node.isSlice && (index.isList || node.bracket === '{');
    return from
      ? element.set(origin, node.base.kind === 'variable' && node.base.name === 'ENV' ? node : from)
      : element;
  }
  const item = itemOf(base, key);
  item.isList = node.isSlice && index.isList;
  // Picking by position may be what passes over `.` and `..`.
  return withoutDots(item);
}

/** A value as a piece of a string. */
export function asText(flow: Flow, node: Expression, value: Value): Value {
  if (value.isList) return unknown({ isEscaped: value.isEscaped || isWord(value) }).set(origin, value.get(origin));
  const owner = value.get(objectClass) === 'File::Temp' ? symbolOf(flow, node) : undefined;
  return owner ? value.with(temporaryOwner, owner) : value;
}
