// Which function of the reference a call is. It goes by names, so that it also serves code that is half typed.
import type { Model } from '../model/model';
import { openingAt } from '../model/queries/handles';
import { assignedValue } from '../model/queries/variables';
import { FUNCTIONS, HANDLE_METHODS, parameterAt, PRINTERS, type FileFunction } from '../reference/functions';
import type { Parameter } from '../reference/parameters';
import { STANDARD_HANDLES } from '../reference/variables';
import type { Call, MethodCall, Node, Word } from '../syntax/tree';

export interface Callee {
  entry: FileFunction;
  /** Without the handle, where that is the invocant. */
  parameters: readonly Parameter[];
}

export function calleeOf(model: Model, node: Call | MethodCall | Word): Callee | undefined {
  const entry = FUNCTIONS.get((node.kind === 'method' ? methodName(model, node) : functionName(model, node)) ?? '');
  if (!entry || (entry.name === 'select' && node.kind === 'call' && node.args.length > 1)) return undefined;
  return { entry, parameters: entry.parameters.slice(node.kind === 'method' && !entry.module ? 1 : 0) };
}

/** What the argument at an index means. */
export function parameterOf(
  { entry, parameters }: Callee,
  node: Call | MethodCall,
  index: number,
): Parameter | undefined {
  return parameterAt(parameters, index + (node.kind === 'call' && PRINTERS.has(entry.name) ? 1 : 0));
}

function functionName({ names }: Model, node: Call | Word): string | undefined {
  const prefix = node.kind === 'call' ? node.prefix : '';
  const module = prefix === 'CORE::' ? undefined : names.moduleOf(node.name, node.start);
  if (module) return `${module.replace('::Functions', '')}::${node.name}`;
  return node.name.includes('::') || (prefix !== '&' && node.kind === 'call') ? node.name : undefined;
}

function methodName(model: Model, { invocant, name }: MethodCall): string | undefined {
  if (invocant.kind === 'word' && /::|^FileHandle$/.test(invocant.name)) {
    return `${invocant.name === 'FileHandle' ? 'IO::File' : invocant.name}::${name}`;
  }
  const className = classOf(model, invocant, 8);
  if (className === 'Path::Tiny') return `Path::Tiny::${name.replace(/_(?:utf8|raw)$/, '').replace('mkpath', 'mkdir')}`;
  if (className === 'File::Temp' && /^(?:file|dir)name$/.test(name)) return `File::Temp::${name}`;
  return isHandle(model, invocant) ? HANDLE_METHODS.get(name) : undefined;
}

export function isHandle(model: Model, node: Node): boolean {
  if (node.kind !== 'variable' && node.kind !== 'word') return false;
  const symbol = model.names.visible((node.kind === 'word' ? '*' : node.sigil) + node.name, node.start);
  const isStandard = node.kind === 'word' && STANDARD_HANDLES.has(node.name);
  return isStandard || (symbol !== undefined && openingAt(model, symbol, node.start) !== undefined);
}

const GIVES_PATH = /^(?:child|children|parent|sibling|absolute|realpath|relative|touch|mkdir|copy)$/;

function classOf(model: Model, node: Node | undefined, depth: number): string | undefined {
  if (!node || depth === 0) return undefined;
  if (node.kind === 'call' || node.kind === 'word') {
    return model.names.moduleOf(node.name, node.start) === 'Path::Tiny' ? 'Path::Tiny' : undefined;
  }
  if (node.kind === 'method') {
    if (node.invocant.kind === 'word' && node.invocant.name.includes('::')) return node.invocant.name;
    return GIVES_PATH.test(node.name) ? classOf(model, node.invocant, depth - 1) : undefined;
  }
  if (node.kind === 'list') return classOf(model, node.items[0], depth - 1);
  const symbol = node.kind === 'variable' ? model.names.visible(node.sigil + node.name, node.start) : undefined;
  const loop = symbol?.declaration?.parent?.parent;
  if (loop?.kind === 'foreach') return classOf(model, loop.list, depth - 1);
  const assigned = symbol?.references.findLast((it) => it.end < node.start && assignedValue(it));
  return assigned && classOf(model, assignedValue(assigned), depth - 1);
}
