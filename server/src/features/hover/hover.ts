import type { Model } from '../../model/model';
import { constantCalled } from '../../model/queries/calls';
import { FILE_TESTS } from '../../reference/fileTests';
import { FUNCTIONS, PRINTERS } from '../../reference/functions';
import { PROCESSES } from '../../reference/processes';
import { VARIABLES } from '../../reference/variables';
import { BUILTINS } from '../../syntax/keywords';
import type { Call, MethodCall, Node, Span, Word } from '../../syntax/tree';
import { pathTo } from '../../syntax/walk';
import { calleeOf } from '../callees';
import type { PerlDocument } from '../document';
import { describeEntry } from '../explain';
import { hoverOnPath } from './files';
import { describeHandle } from './handles';
import { hoverOnMode } from './modes';
import { describeModeElsewhere, describeNumber, describeStatField } from './numbers';

export interface Hover {
  span: Span;
  markdown: string;
}

export function hover(document: PerlDocument, offset: number): Hover | undefined {
  const { model } = document;
  const node = pathTo(model.tree.root, offset).findLast(({ kind }) => kind !== 'text');
  if (!node) return undefined;
  const onMode = hoverOnPath(model, offset) ?? hoverOnMode(model, node, offset);
  if (onMode) return onMode;
  const span = nameOf(node);
  const markdown = span.start <= offset && offset < span.end ? describe(document, node) : undefined;
  return markdown === undefined ? undefined : { span, markdown };
}

function nameOf(node: Node): Span {
  if (node.kind === 'call') return { start: node.start, end: node.nameEnd };
  if (node.kind === 'use') return { start: node.start, end: Math.min(node.args?.start ?? node.end, node.end) };
  if (node.kind === 'method') return { start: node.nameStart, end: node.nameStart + node.name.length };
  return { start: node.start, end: node.kind === 'fileTest' ? node.start + 2 : node.end };
}

function describe(document: PerlDocument, node: Node): string | undefined {
  const { model } = document;
  const entry = entryFor(model, node);
  const handle = node.kind === 'variable' || node.kind === 'word' ? describeHandle(document, node) : undefined;
  if (entry) return describeEntry(entry, handle);
  return handle ?? describeStatField(model, node) ?? describeNumber(model, node) ?? describeModeElsewhere(model, node);
}

function entryFor(model: Model, node: Node): Parameters<typeof describeEntry>[0] | undefined {
  switch (node.kind) {
    case 'fileTest':
      return FILE_TESTS.get(node.name);
    case 'variable': {
      const { name, declaration } = model.names.symbols.of(node);
      return declaration ? undefined : VARIABLES.get(name.replace('*', ''));
    }
    case 'readline':
      return node.handle ? FUNCTIONS.get('readline') : VARIABLES.get(model.source(node));
    case 'glob':
      return FUNCTIONS.get('glob');
    case 'command':
      return FUNCTIONS.get('readpipe');
    case 'use':
      return node.module === 'autodie' ? PROCESSES.get('autodie') : undefined;
    case 'word':
      return node.name === '_' ? FILE_TESTS.get('_') : (VARIABLES.get(node.name) ?? namedEntry(model, node));
    case 'call':
    case 'method':
      return namedEntry(model, node);
    default:
      return undefined;
  }
}

function namedEntry(model: Model, node: Call | MethodCall | Word): ReturnType<typeof entryFor> {
  const constant = node.kind === 'method' ? undefined : constantCalled(node.name);
  // A `print` to the screen is no file I/O.
  const isPlainPrint = node.kind === 'call' && PRINTERS.has(node.name) && !node.indirect;
  const isProcess = node.kind === 'call' && node.prefix !== '&' && BUILTINS.has(node.name);
  return (
    constant ??
    (isProcess ? PROCESSES.get(node.name) : undefined) ??
    (isPlainPrint ? undefined : calleeOf(model, node)?.entry)
  );
}
