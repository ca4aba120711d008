import type { Model } from '../../model/model';
import { rowOf } from '../../model/queries/calls';
import { canChompAtRead } from '../../model/queries/newlineUses';
import { hasLayerInPath, isWritten, type OpenCall } from '../../model/queries/openings';
import {
  mayBeMoreThanAName,
  mayBeNameWithBlank,
  mayComeFromUnseenCode,
  mayEndInNewline,
} from '../../model/queries/shownValues';
import { readOfNewline } from '../../model/queries/values';
import { soundsLike } from '../../reference/guesses';
import { SINCE } from '../../reference/perlVersions';
import { isListTarget } from '../../syntax/context';
import { isCallOf } from '../../syntax/position';
import { expressionsIn, templateOf, textsIn, tidy, withoutMode, type Template } from '../../syntax/template';
import type { Expression, Span } from '../../syntax/tree';
import { contains, unwrap } from '../../syntax/walk';
import { Withheld, type Edit, type Repair } from '../rule';
import { chompedCopy, removeNewline } from './chomp';
import { namesProgram } from './commands';
import { onlyComputes } from './complaints';
import { applyEdits, insert, replace } from './edits';
import { changing, fixOf, fromPerl, manually, NO_FIT, safely, withheld, type Part } from './repairs';
import { canInterpolate, expressionFor, quote } from './strings';

const TITLE = 'Use three-argument open';

const MAY_BE_MAGIC = withheld(
  'The file shows that the name may hold a mode, a pipe, a "-" or blanks at an end, which would no longer count.',
);

/** Splits the string of a two-argument `open` into a mode and a path, where the mode can be told. */
export function toThreeArguments(model: Model, call: OpenCall): Repair {
  return fromPerl(SINCE.threeArgumentOpen, split(model, call));
}

function split(model: Model, call: OpenCall): Repair {
  const [handle, string] = call.args;
  if (!string) return fixOf(TITLE, (handle && namesakeAsPath(model, call, handle.node)) ?? UNKNOWN_MODE);
  const template = templateOf(string.node);
  const mode = modeOf(model, call, template);
  const path = withoutMode(template);
  const [first] = path;
  if (mode === undefined) return UNKNOWN_MODE;
  if (first === undefined || textsIn(path).some((text) => text.includes('\0'))) return NO_FIT;
  if (hasLayerInPath(call)) return moveLayers(model, string.node, mode, path);
  const name = path.length === 1 && typeof first === 'string' ? first : undefined;
  const rewrite = (newMode: string, target: string | undefined, ...more: Part[]): Repair =>
    fixOf(TITLE, ...more, target === undefined ? NO_FIT : replace(string.node, `'${newMode}', ${target}`));
  // A copy of a standard stream has a buffer of its own, which can change the order of the output.
  if (name === '-') return /^[<>]/.test(mode) ? rewrite(`${mode}&`, mode === '<' ? '\\*STDIN' : '\\*STDOUT') : NO_FIT;
  if (mode.includes('&') && name !== undefined) {
    return fromPerl(
      SINCE.layers,
      safely(rewrite(mode, /^\d+$/.test(name) ? name : /^\w[\w:]*$/.test(name) ? `\\*${name}` : undefined)),
    );
  }
  if (!isLiteral(model, call, mode, path)) return MAY_BE_MAGIC;
  if (mode === '<' && !hasWrittenMode(template) && mayComeFromUnseenCode(model, path.at(-1)))
    return withheld('The name comes from code that this file does not show, which may put a mode or a pipe in it.');

  const source = sourceOfPath(model, string.node, template, path);
  const last = path.at(-1);
  if (
    call.opening.kind !== 'pipe' &&
    typeof last === 'object' &&
    (readOfNewline(string.value) ?? mayEndInNewline(model, last))
  ) {
    const read = readOfNewline(string.value);
    const atRead = read && canChompAtRead(model, read) ? removeNewline(model, read) : undefined;
    if (atRead && !(atRead instanceof Withheld) && !contains(string.node, read ?? last))
      return rewrite(mode, source, atRead.edits);
    const copy = call.separator.text === '\n' ? chompedCopy(model, last) : undefined;
    if (!copy) return withheld('The name may end in a newline, which only two-argument open drops. Chomp it first.');
    return rewrite(
      mode,
      path.length === 1 ? copy.name : quote(model, [...path.slice(0, -1), { code: copy.name }]),
      copy.declaration,
    );
  }
  const isList = source && path.length === 1 && typeof first === 'object' && !isOneValue(model, first);
  const fix = safely(rewrite(mode, isList ? `scalar(${source})` : source), expressionsIn(template).length === 0);
  const isSplitName = (it: Expression): boolean => !namesProgram(path, it) && mayBeNameWithBlank(model, it);
  return manually(
    fix,
    call.opening.kind === 'pipe' &&
      !/['"]/.test(textsIn(path).join('')) &&
      expressionsIn(path).some(isSplitName) &&
      'A value in this command has a blank, at which the shell splits it with three arguments too.',
  );
}

const UNKNOWN_MODE = withheld('The mode may be part of a value, so it cannot be told here.');

const hasWrittenMode = ([head]: Template): boolean => typeof head === 'string' && head.trimStart().startsWith('<');

/** The open has always failed, or made a file of an odd name. */
function moveLayers(model: Model, string: Expression, mode: string, [head, ...rest]: Template): Repair {
  const [, layers, name = ''] = /^((?::\w+(?:\([\w-]*\))?)+)\s*(.*)$/s.exec(typeof head === 'string' ? head : '') ?? [];
  const path = tidy([name, ...rest]);
  const target = layers && path.length > 0 ? expressionFor(model, path) : undefined;
  const fix = fixOf(TITLE, target ? replace(string, `'${mode}${layers ?? ''}', ${target}`) : NO_FIT);
  return changing('the layer takes effect, and leaves the name', fix);
}

/** The second argument of `open` is in scalar context, and the third in list context. */
function isOneValue(model: Model, expression: Expression): boolean {
  const node = unwrap(expression);
  if (node.kind === 'call' || node.kind === 'method')
    return (
      onlyComputes(model, node) ||
      isCallOf(node, 'shift', 'pop', 'fileno') ||
      rowOf(model.names, node)?.gives === 'absolute'
    );
  if (node.kind === 'ternary') return isOneValue(model, node.whenTrue) && isOneValue(model, node.whenFalse);
  if (node.kind === 'logical') return node.operands.every((it) => isOneValue(model, it));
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
  const mayHoldMode = isChoice
    ? /[<>]|['"]-['"]|\|\s*['"]|\bdie\b/.test(model.code(first))
    : soundsLike(model.code(first), 'mode');
  const isFollowedByPath = typeof second === 'string' && /^[\w/.\\-]/.test(second);
  const isTrusted =
    opening.mode !== undefined || isFollowedByPath || (!second && !mayHoldMode && !showsOtherMode(model, call, first));
  return isTrusted && !/^[@%]/.test(model.source(first)) ? '<' : undefined;
}

/** Whether the names suggest output, for which the value must bring the mode. */
function showsOtherMode(model: Model, { handle, opening }: OpenCall, name: Expression): boolean {
  const isRead = opening.uses.some(({ access }) => access === 'read');
  const names = `${handle ? model.source(handle.node) : ''} ${model.source(name)}`;
  return !isRead && soundsLike(names, 'output');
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
