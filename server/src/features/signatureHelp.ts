import { PRINTERS } from '../reference/functions';
import { PARAMETERS, REPEATED } from '../reference/parameters';
import type { Call, MethodCall, Span } from '../syntax/tree';
import { pathTo } from '../syntax/walk';
import { calleeOf, isHandle, type Callee } from './callees';
import { readUpTo } from './cursor';
import type { PerlDocument } from './document';

export interface Signature {
  label: string;
  documentation: string;
  /** Their spans are in the label. */
  parameters: { span: Span; documentation: string }[];
  active: number;
}

export function signatureHelp(document: PerlDocument, offset: number): Signature | undefined {
  const { model, text } = document;
  const code = readUpTo(document, offset);
  let last = offset - 1;
  while (last > 0 && text.charCodeAt(last) <= 32) last--;
  for (const node of code ? pathTo(code, last).reverse() : []) {
    if (node.kind === 'sub' || node.kind === 'do') return undefined;
    if (node.kind !== 'call' && node.kind !== 'method') continue;
    const isBare = node.kind === 'call' && !node.hasParens;
    if (isBare ? node.nameEnd >= offset || (node.end <= offset && node.end !== last + 1) : node.end <= offset) continue;
    const callee = calleeOf(model, node);
    if (!callee || callee.parameters.length === 0) return undefined;
    const active = activeIn(document, node, callee, offset);
    return active === undefined ? undefined : signatureOf(node, callee, active);
  }
  return undefined;
}

function activeIn(
  { model }: PerlDocument,
  node: Call | MethodCall,
  callee: Callee,
  offset: number,
): number | undefined {
  const index = Math.max(node.args.length - 1, 0);
  if (node.kind === 'method' || !PRINTERS.has(callee.entry.name)) return index;
  if (node.indirect) return node.indirect.end > offset ? 0 : index + 1;
  // A `print` to the screen is no file I/O.
  const [first] = node.args;
  return first && index === 0 && isHandle(model, first) ? Number(first.end < offset) : undefined;
}

function signatureOf(node: Call | MethodCall, { entry, parameters }: Callee, active: number): Signature {
  const hasParens = node.kind === 'method' || node.hasParens;
  let label = `${node.name.replace(/.*::/, '')}${hasParens ? '(' : ' '}`;
  const described = parameters.map((name, i) => {
    if (i > 0) label += i === 1 && node.kind === 'call' && PRINTERS.has(entry.name) ? ' ' : ', ';
    label += name;
    return { span: { start: label.length - name.length, end: label.length }, documentation: PARAMETERS[name] };
  });
  const last = parameters.at(-1);
  return {
    label: hasParens ? `${label})` : label,
    documentation: entry.summary,
    parameters: described,
    active: last && REPEATED.has(last) ? Math.min(active, parameters.length - 1) : active,
  };
}
