import { memoize } from '../../common/collections';
import type { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { mayBeEmpty, mayEndInNewline, mayHoldShellSyntax } from '../../model/queries/shownValues';
import { piecesOf, type Value } from '../../model/queries/values';
import { expressionsIn, isPlainScalar, templateOf, textsIn, tidy, type Template } from '../../syntax/template';
import type { Expression } from '../../syntax/tree';
import type { Fix } from '../rule';
import { fixOf, quoteMeta, replace } from './edits';
import { expressionFor } from './strings';

/** The command as it is written, if each of its variables is one unknown value and no more. */
function writtenCommand(call: IoCall, command: Value): { node: Expression; template: Template } | undefined {
  const node = /^(?:readpipe|system|exec)$/.test(call.name)
    ? call.args[0]?.node
    : call.name === 'open'
      ? call.args[2]?.node
      : undefined;
  const template = node ? templateOf(node) : [];
  const known = piecesOf(command).flatMap((piece) => piece.text ?? []);
  const syntaxIn = (texts: string[]): string => texts.join('').replace(/[\w./,:=+@%-]/g, '');
  const isAsWritten = syntaxIn(known) === syntaxIn(textsIn(template)) && expressionsIn(template).every(isPlainScalar);
  return node && isAsWritten && template.length > 1 ? { node, template } : undefined;
}

const IS_FOR_SHELL = /=|^(?:cd|exec|\.|source|type|command|export|set|ulimit|umask|time|eval|alias|read|trap)$/;

export function toListForm(model: Model, call: IoCall, command: Value): Fix | undefined {
  const written =
    call.name === 'open' || (call.name !== 'readpipe' && !isForWindows(model))
      ? writtenCommand(call, command)
      : undefined;
  // The shell drops an empty value and a newline at the end, and the list form would pass them on.
  const isDropped = (value: Expression): boolean => mayBeEmpty(model, value) || mayEndInNewline(model, value);
  if (!written || expressionsIn(written.template).some((it) => isDropped(it) || mayHoldShellSyntax(model, it)))
    return undefined;
  const words: Template[] = [[]];
  for (const piece of written.template) {
    const [first = '', ...rest] = typeof piece === 'string' ? piece.split(/[ \t]+/) : [piece];
    words.at(-1)?.push(first);
    words.push(...rest.map((text) => [text]));
  }
  const bare = words
    .map(tidy)
    .filter((word) => word.length > 0)
    .map(unquoted);
  const program = bare[0]?.[0];
  const isPlain = bare.every((word) => textsIn(word).every((text) => /^[\w./,:=+@%-]*$/.test(text)));
  if (!isPlain || bare.length < 2 || typeof program !== 'string' || IS_FOR_SHELL.test(program)) return undefined;
  const list = bare.map((word) => expressionFor(model, word));
  return list.every((word) => word !== undefined)
    ? fixOf('Use the list form', replace(written.node, list.join(', ')))
    : undefined;
}

/** A word without the quotes that stand around a lone variable. */
function unquoted(word: Template): Template {
  const [open, value, close] = word;
  return word.length === 3 && value !== undefined && open === close && (open === "'" || open === '"') ? [value] : word;
}

export function quoteForShell(model: Model, call: IoCall, command: Value): Fix | undefined {
  const written = writtenCommand(call, command);
  // Inside quotes the shell would keep the backslashes.
  if (!written || /['"]/.test(textsIn(written.template).join('')) || /\\[QLUE]/.test(model.source(written.node)))
    return undefined;
  const { template } = written;
  const values = expressionsIn(template);
  if (isForWindows(model) || values.some((value) => mayHoldShellSyntax(model, value) && !namesProgram(template, value)))
    return undefined;
  // A variable that is all of a program may hold its options too, and so can be neither quoted nor left.
  const programs = values.filter((value) => namesProgram(template, value));
  const isPath = (value: Expression): boolean => {
    const next = template[template.indexOf(value) + 1];
    return model.source(value) === '$^X' || (typeof next === 'string' && next.startsWith('/'));
  };
  const isSpelledOut = programs.length === 1 && programs[0] === template[0] && piecesOf(command)[0]?.text !== undefined;
  if (!isSpelledOut && programs.some((value) => !isPath(value) || mayHoldShellSyntax(model, value))) return undefined;
  const edits = quoteMeta(isSpelledOut ? values.slice(1) : values);
  return edits.length > 0 ? fixOf('Quote the values with \\Q', edits) : undefined;
}

function namesProgram(template: Template, value: Expression): boolean {
  const index = template.indexOf(value);
  const before = template[index - 1];
  return (
    index === 0 ||
    (typeof before === 'string' && (/(?:[|;]|&&)\s*$/.test(before) || (index === 1 && before.trim() === '')))
  );
}

/** The shell of Windows does not take a backslash for an escape. */
const isForWindows = memoize(({ text }: Model) => /\bWin32\b|\w\.(?:exe|bat)\b|\b[A-Za-z]:\\\\\w/.test(text));
