// Which function of the reference a call is. It goes by names, so that it also serves code that is half typed.
import type { Model } from '../model/model';
import { looseRowOf, methodRowOf, rowOf } from '../model/queries/calls';
import { openingAt } from '../model/queries/handles';
import { assignedValue } from '../model/queries/variables';
import { FUNCTIONS, HANDLE_METHODS, parameterAt, PRINTERS, type FileFunction } from '../reference/functions';
import type { Parameter } from '../reference/parameters';
import type { Row } from '../reference/row';
import { STANDARD_HANDLES } from '../reference/variables';
import type { Call, MethodCall, Node, Word } from '../syntax/tree';

export interface Callee {
  entry: FileFunction;
  /** Without the handle, where that is the invocant. */
  parameters: readonly Parameter[];
}

export function calleeOf(model: Model, node: Call | MethodCall | Word): Callee | undefined {
  const row = node.kind === 'method' ? methodRow(model, node, MAX_STEPS) : rowOf(model.names, node);
  if (!row || (row.name === 'select' && node.kind === 'call' && node.args.length > 1)) return undefined;
  const isUsers = [...model.names.userRows.values()].includes(row);
  const entry = isUsers ? entryOfUser(row) : (FUNCTIONS.get(row.like ?? '') ?? FUNCTIONS.get(row.name));
  return entry && { entry, parameters: row.parameters };
}

function entryOfUser(row: Row): FileFunction {
  const shortName = row.name.replace(/.*::/, '');
  const summary = 'Described under `functions` in perl-file-io.json.';
  return {
    ...row,
    shortName,
    module: undefined,
    usage: `${shortName}(${row.parameters.join(', ')})`,
    summary,
    example: '',
    link: '',
  };
}

/** What the argument at an index means. */
export function parameterOf(
  { entry, parameters }: Callee,
  node: Call | MethodCall,
  index: number,
): Parameter | undefined {
  return parameterAt(parameters, index + (node.kind === 'call' && PRINTERS.has(entry.name) ? 1 : 0));
}

const MAX_STEPS = 8;

function methodRow(model: Model, node: MethodCall, depth: number): Row | undefined {
  const { invocant, name } = node;
  const seen = model.callAt(node)?.row;
  if (seen && seen.name !== '&') return seen;
  const className = classOf(model, invocant, depth);
  const known = methodRowOf(model.names, className, name);
  if (known ?? className) return known;
  return isHandle(model, invocant) ? HANDLE_METHODS.get(name) : looseRowOf(model.names, name);
}

export function isHandle(model: Model, node: Node): boolean {
  if (node.kind !== 'variable' && node.kind !== 'word') return false;
  const symbol = model.names.visible((node.kind === 'word' ? '*' : node.sigil) + node.name, node.start);
  const isStandard = node.kind === 'word' && STANDARD_HANDLES.has(node.name);
  return isStandard || (symbol !== undefined && openingAt(model, symbol, node.start) !== undefined);
}

function classOf(model: Model, node: Node | undefined, depth: number): string | undefined {
  if (!node || depth === 0) return undefined;
  if (node.kind === 'call' || node.kind === 'word')
    return rowOf(model.names, node)?.class ?? (node.kind === 'word' && !isHandle(model, node) ? node.name : undefined);
  if (node.kind === 'method') {
    const row = methodRow(model, node, depth - 1);
    return row?.gives === 'self' ? row.name.replace(/::\w+$/, '') : row?.class;
  }
  if (node.kind === 'logical') return classOf(model, node.operands[0], depth - 1);
  if (node.kind === 'list') return classOf(model, node.items[0], depth - 1);
  const symbol = node.kind === 'variable' ? model.names.visible(node.sigil + node.name, node.start) : undefined;
  const loop = symbol?.declaration?.parent?.parent;
  if (loop?.kind === 'foreach') return classOf(model, loop.list, depth - 1);
  const assigned = symbol?.references.findLast((it) => it.end < node.start && assignedValue(it));
  return assigned && classOf(model, assignedValue(assigned), depth - 1);
}
