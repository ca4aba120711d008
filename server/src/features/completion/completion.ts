import { CONSTANTS } from '../../reference/constants';
import { FILE_TESTS } from '../../reference/fileTests';
import { PRINTERS } from '../../reference/functions';
import type { Parameter } from '../../reference/parameters';
import { importsIfAny } from '../../rules/editing/imports';
import type { Node, Span } from '../../syntax/tree';
import { calleeOf, parameterOf } from '../callees';
import { isBetweenStatements, pathUpTo } from '../cursor';
import type { PerlDocument } from '../document';
import { describeEntry } from '../explain';
import { completeHandle } from './handles';
import { gist, type Completion, type CompletionOptions } from './item';
import { beginsSnippet, completeSnippet } from './snippets';
import { completeInString, completeMode } from './strings';
import { besideWords } from './words';

/** The place of an argument: the function, and what the argument means. */
export interface Slot {
  name: string;
  parameter: Parameter | undefined;
}

export async function complete(
  document: PerlDocument,
  offset: number,
  options: CompletionOptions,
): Promise<Completion[]> {
  const items = await candidatesAt(document, offset, options);
  // A list that opens by itself takes the next Enter, so it opens only on what is sure to be wanted.
  const isUnasked = ({ kind }: Completion): boolean => options.trigger === '(' && kind !== 'encoding';
  return besideWords(
    document,
    items.filter((item) => !isUnasked(item)),
  );
}

/** What is typed so far of a statement that may be the name of a snippet, which has dashes in it. */
function snippetNameAt(document: PerlDocument, offset: number): Span | undefined {
  const { text } = document;
  const typed = /(?<![\w$@%&-])[a-z]+(?:-[a-z\d]*)*$/.exec(text.slice(Math.max(0, offset - 40), offset))?.[0];
  if (!typed || !beginsSnippet(typed) || /^[ \t]*[\w($@'"=]/.test(text.slice(offset, offset + 20))) return undefined;
  const start = offset - typed.length;
  return isBetweenStatements(pathUpTo(document, start), start) ? { start, end: offset } : undefined;
}

export function mayBecomeSnippet(document: PerlDocument, offset: number): boolean {
  return snippetNameAt(document, offset) !== undefined;
}

async function candidatesAt(document: PerlDocument, offset: number, options: CompletionOptions): Promise<Completion[]> {
  const { text } = document;
  const open = pathUpTo(document, offset);
  const innermost = open.at(-1);
  if (!innermost || innermost.kind === 'pattern' || innermost.kind === 'command') return [];
  if (innermost.kind === 'string') {
    const use = open.find(({ kind }) => kind === 'use');
    const slot: Slot | undefined =
      use?.kind === 'use' && use.module === 'open' ? { name: 'use', parameter: 'LAYERS' } : slotOf(document, open);
    return slot
      ? completeInString(document, { start: innermost.body.start, end: offset }, innermost, slot, options)
      : [];
  }
  const before = text.slice(Math.max(0, offset - 100), offset);
  const name = snippetNameAt(document, offset);
  if (name) return options.snippets ? completeSnippet(document, name) : [];
  const word = /(?:\$|-(?=[a-z]?$))?\w*$/i.exec(before)?.[0] ?? '';
  const span = { start: offset - word.length, end: offset };
  if (innermost.kind === 'glob') {
    return span.start === innermost.start + 1 ? completeHandle(document, span, 'readline') : [];
  }
  // With the word taken away, the parser says what kind of thing is missing there.
  const path = word === '' ? open : pathUpTo(document, span.start);
  const isTerm = path.at(-1)?.kind === 'missing';
  const startsStatement = isBetweenStatements(path, span.start);
  if (word.startsWith('-')) return (isTerm && takesTest(path)) || startsStatement ? completeFileTest(span) : [];
  const slot = isTerm || startsStatement ? slotOf(document, path) : undefined;
  // Most variables after `print` are what is printed.
  if (options.trigger === '$' && isTerm && PRINTERS.has(slot?.name ?? '')) return [];
  if (slot?.parameter === 'HANDLE' || slot?.parameter === 'DIRHANDLE') return completeHandle(document, span, slot.name);
  if (word.startsWith('$')) return [];
  if (slot?.parameter === 'MODE' && word === '') return completeMode(span, "'");
  return isTerm ? completeConstant(document, span, slot?.parameter) : [];
}

/** In a subscript or a list, a dash more likely starts a number or an option. */
function takesTest(path: Node[]): boolean {
  const parent = path.findLast(({ kind }) => kind !== 'missing' && kind !== 'list');
  const isAlone = parent?.kind === 'call' && parent.args.length === 1;
  return isAlone || /^(?:branch|while|logical|unary|assignment|ternary|statement|fileTest)$/.test(parent?.kind ?? '');
}

/** The argument that the innermost of some nodes is, or is a part of. */
function slotOf({ model }: PerlDocument, path: Node[]): Slot | undefined {
  const isPart = (node: Node): boolean => /^(?:missing|string|list|binary|ternary)$/.test(node.kind);
  const isInBraces = path.at(-1)?.kind === 'block';
  const index = isInBraces ? path.length - 2 : path.findLastIndex((node) => !isPart(node));
  const call = path[index];
  if (call?.kind === 'fileTest') return { name: call.name, parameter: 'FILE' };
  const callee = call?.kind === 'call' || call?.kind === 'method' ? calleeOf(model, call) : undefined;
  if (!callee || (call?.kind !== 'call' && call?.kind !== 'method')) return undefined;
  const { name } = callee.entry;
  const inner = path[index + 1];
  // Only the start of a string has its mode, or the start of its path.
  if (inner?.kind === 'binary' && inner.operator !== '|') return undefined;
  const isFirst = call.kind === 'call' && !call.indirect && call.args.length === 1 && inner?.kind === 'missing';
  if (PRINTERS.has(name) && (isInBraces || isFirst)) return { name, parameter: 'HANDLE' };
  return isInBraces ? undefined : { name, parameter: parameterOf(callee, call, call.args.length - 1) };
}

function completeFileTest(span: Span): Completion[] {
  const tests = [...FILE_TESTS.values()].filter(({ name }) => name !== '_');
  return tests.map((entry) => {
    const { name, summary } = entry;
    return {
      label: name,
      kind: 'fileTest',
      span,
      text: name,
      detail: gist(summary),
      documentation: describeEntry(entry),
    };
  });
}

function completeConstant({ model }: PerlDocument, span: Span, parameter: Parameter | undefined): Completion[] {
  const family = /^(?:O|LOCK|SEEK)_/.exec(model.source(span))?.[0];
  const constants = [...CONSTANTS.values()].filter(
    (it) => it.parameter === parameter || (family && it.name.startsWith(family)),
  );
  return constants.map((entry) => ({
    label: entry.name,
    kind: 'constant',
    span,
    text: entry.name,
    detail: gist(entry.summary),
    documentation: describeEntry(entry),
    imports: importsIfAny(model, span.start, entry.name),
  }));
}
