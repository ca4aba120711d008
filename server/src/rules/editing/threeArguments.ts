import type { Model } from '../../model/model';
import { isWritten, type OpenCall } from '../../model/queries/openings';
import { mayBeMoreThanAName, mayEndInNewline } from '../../model/queries/shownValues';
import { readOfNewline } from '../../model/queries/values';
import { isListTarget } from '../../syntax/context';
import { expressionsIn, templateOf, textsIn, withoutMode, type Template } from '../../syntax/template';
import type { Expression, Span } from '../../syntax/tree';
import { unwrap } from '../../syntax/walk';
import type { Edit, Fix } from '../rule';
import { applyEdits, fixOf, insert, replace, safely } from './edits';
import { canInterpolate } from './strings';

const TITLE = 'Use three-argument open';
const MAY_HOLD_MODE = /cmd|command|pipe|mode|prog|filter|redir|spec\b/i;

/** Splits the string of a two-argument `open` into a mode and a path, where the mode can be told. */
export function toThreeArguments(model: Model, call: OpenCall): Fix | undefined {
  const [handle, string] = call.args;
  if (!string) return handle && fixOf(TITLE, namesakeAsPath(model, call, handle.node));
  const template = templateOf(string.node);
  const mode = modeOf(model, call, template);
  const path = withoutMode(template);
  const [first] = path;
  if (mode === undefined || first === undefined || textsIn(path).some((text) => text.includes('\0'))) return undefined;
  const name = path.length === 1 && typeof first === 'string' ? first : undefined;
  const isConstant = expressionsIn(template).length === 0;
  const rewrite = (newMode: string, target: string | undefined): Fix | undefined =>
    target === undefined ? undefined : fixOf(TITLE, replace(string.node, `'${newMode}', ${target}`));
  // A copy of a standard stream has a buffer of its own, which can change the order of the output.
  if (name === '-')
    return /^[<>]/.test(mode) ? rewrite(`${mode}&`, mode === '<' ? '\\*STDIN' : '\\*STDOUT') : undefined;
  if (mode.includes('&') && name !== undefined) {
    return safely(rewrite(mode, /^\d+$/.test(name) ? name : /^\w[\w:]*$/.test(name) ? `\\*${name}` : undefined));
  }
  const source = sourceOfPath(model, string.node, template, path);
  const last = path.at(-1);
  const endsInNewline =
    call.opening.kind !== 'pipe' &&
    typeof last === 'object' &&
    (!!readOfNewline(string.value) || mayEndInNewline(model, last));
  const scalar =
    source && path.length === 1 && typeof first === 'object' && !isOneValue(first) ? `scalar(${source})` : source;
  const trimmed = scalar && endsInNewline ? `${/\s/.test(scalar) ? `(${scalar})` : scalar} =~ s/\\s+\\z//r` : scalar;
  return isLiteral(model, call, mode, path) ? safely(rewrite(mode, trimmed), isConstant) : undefined;
}

const GIVES_ONE_VALUE =
  /^(?:.*::)?(?:shift|pop|sprintf|join|lc|uc|substr|fileno|scalar|cat(?:file|dir|path)|canonpath|rel2abs|basename|dirname)$/;

/** The second argument of `open` is in scalar context, and the third in list context. */
function isOneValue(expression: Expression): boolean {
  const node = unwrap(expression);
  if (node.kind === 'call' || node.kind === 'method') return GIVES_ONE_VALUE.test(node.name);
  if (node.kind === 'ternary') return isOneValue(node.whenTrue) && isOneValue(node.whenFalse);
  if (node.kind === 'logical') return node.operands.every(isOneValue);
  return (
    /^(?:variable|subscript|dereference|string|number)$/.test(node.kind) &&
    (!isListTarget(node) || node.parent?.kind === 'string')
  );
}

/** Whether the values at the ends of a path are, for all that the file shows, just parts of a name. */
function isLiteral(model: Model, { opening }: OpenCall, mode: string, path: Template): boolean {
  if (opening.kind === 'pipe' || mode.includes('&')) return true;
  return path.every((piece, i) => {
    const [isFirst, isLast] = [i === 0, i === path.length - 1];
    return typeof piece === 'string' || !(isFirst || isLast) || !mayBeMoreThanAName(model, piece, isFirst, isLast);
  });
}

function modeOf(model: Model, call: OpenCall, template: Template): string | undefined {
  const { opening } = call;
  const [head] = template;
  const tail = template.at(-1);
  const start = typeof head === 'string' ? head.trimStart() : '';
  const endsInPipe = typeof tail === 'string' && tail.trimEnd().endsWith('|');
  const written = /^(?:\+?(?:<|>>?)(?:&=?)?|\|)/.exec(start)?.[0];
  if (written !== undefined) {
    const mode = written === '|' ? '|-' : written;
    // In `">$file"` the variable can make it `>>` or `>&`.
    return endsInPipe || (opening.mode && opening.mode.name !== mode) ? undefined : mode;
  }
  if (endsInPipe) return start.startsWith('-|') ? undefined : '-|';
  if (opening.kind !== 'file' || isWritten(opening) || (opening.mode && opening.mode.name !== '<')) return undefined;
  const [first, second] = template.filter((piece) => typeof piece !== 'string' || piece.trim() !== '');
  if (typeof first !== 'object') return start.startsWith('+') ? undefined : '<';
  const isChoice = first.kind === 'ternary' || first.kind === 'logical' || first.kind === 'assignment';
  const mayHoldMode = isChoice ? /[<>]|['"]-['"]|\|\s*['"]|\bdie\b/ : MAY_HOLD_MODE;
  const isFollowedByPath = typeof second === 'string' && /^[\w/.\\-]/.test(second);
  const isTrusted =
    opening.mode !== undefined ||
    isFollowedByPath ||
    (!second && !mayHoldMode.test(model.source(first)) && !showsOtherMode(model, call, first));
  return isTrusted && !/^[@%]/.test(model.source(first)) ? '<' : undefined;
}

/** Whether the names suggest output, for which the value must bring the mode. */
function showsOtherMode(model: Model, { handle, opening }: OpenCall, name: Expression): boolean {
  const isRead = opening.uses.some(({ access }) => access === 'read');
  const names = `${handle ? model.source(handle.node) : ''} ${model.source(name)}`;
  return !isRead && /out|err|log|dest/i.test(names);
}

/** The string as it is written, less its mode and the blanks at its ends. */
function sourceOfPath(model: Model, string: Expression, template: Template, path: Template): string | undefined {
  const [only] = path;
  const node = unwrap(string);
  if (path.length === 1 && typeof only === 'object' && canInterpolate(model, only)) return model.source(only);
  const operands = node.kind === 'binary' && node.operator === '.' ? [...node.operands] : [node];
  const cuts: Edit[] = [];
  for (const side of ['start', 'end'] as const) {
    const at = side === 'start' ? 0 : -1;
    const [whole, kept] = [template.at(at), path.at(at)];
    if (typeof whole !== 'string' || whole === kept) continue;
    const literal = operands.at(at);
    if (literal?.kind !== 'string' || literal.form !== 'quotes') return undefined;
    const cut = cutOf(model, literal.body, side, side === 'end' && /\|\s*$/.test(whole));
    const isAll = cut.start === literal.body.start && cut.end === literal.body.end;
    if (isAll && operands.length > 1) operands.splice(at, 1);
    else cuts.push(replace(cut, ''));
  }
  const [first = node] = operands;
  const span = { start: first.start, end: (operands.at(-1) ?? node).end };
  const moved = cuts.map((cut) => ({ ...cut, start: cut.start - span.start, end: cut.end - span.start }));
  // An escape, or a mode that runs over two strings, leaves something behind.
  const removed = textsIn(template).join('').length - textsIn(path).join('').length;
  const dropped = textsIn(template).join('').length - operands.flatMap((it) => textsIn(templateOf(it))).join('').length;
  const isExact = dropped + cuts.reduce((sum, cut) => sum + cut.end - cut.start, 0) === removed;
  return isExact && !/\\$/.test(cuts.map((cut) => model.text.charAt(cut.start - 1)).join(''))
    ? applyEdits(model.source(span), moved)
    : undefined;
}

function cutOf(model: Model, body: Span, side: 'start' | 'end', hasPipe: boolean): Span {
  const text = model.source(body);
  if (side === 'start') {
    const length = /^\s*(?:\+?(?:<|>>?)(?:&=?)?|\|)?\s*/.exec(text)?.[0].length ?? 0;
    return { start: body.start, end: body.start + length };
  }
  const kept = hasPipe ? text.trimEnd().slice(0, -1).trimEnd() : text.trimEnd();
  return { start: body.start + kept.length, end: body.end };
}

/** `open LOG` opens the path in `$LOG`. */
function namesakeAsPath(model: Model, { opening }: OpenCall, handle: Expression): Edit | undefined {
  const symbol = handle.kind === 'word' ? model.names.visible(`$${handle.name}`, handle.start) : undefined;
  const earlier = symbol?.references.findLast((reference) => reference.start < handle.start);
  if (!symbol || symbol.declaration || !earlier || isWritten(opening)) return undefined;
  const assignment = earlier.parent?.kind === 'declaration' ? earlier.parent.parent : earlier.parent;
  if (assignment?.kind !== 'assignment' || /[<>|]/.test(model.source(assignment.value))) return undefined;
  return insert(handle.end, `, '<', ${model.source(earlier)}`);
}
