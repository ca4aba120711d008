import type { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { mayRunOnWindows, perlVersionOf } from '../../model/queries/platform';
import { mayBeEmpty, mayEndInNewline, mayHoldShellSyntax } from '../../model/queries/shownValues';
import { piecesOf, type Value } from '../../model/queries/values';
import { SINCE } from '../../reference/perlVersions';
import { expressionsIn, isPlainScalar, templateOf, textsIn, tidy, type Template } from '../../syntax/template';
import type { Expression } from '../../syntax/tree';
import type { Repair } from '../rule';
import { quoteMeta, replace } from './edits';
import { fixOf, withheld } from './repairs';
import { expressionFor } from './strings';

interface Written {
  node: Expression;
  template: Template;
}

/** The command as it is written, if each of its variables is one unknown value and no more. */
function writtenCommand(call: IoCall, command: Value): Written | undefined {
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

const NOT_AS_WRITTEN = withheld('The command is put together elsewhere, or of more than plain variables.');
const MEANT_FOR_SHELL = withheld('The file shows blanks or shell syntax in a value, which may be meant for the shell.');

/** Keeps each value of a command one argument: by the list form where that does the same, and else by `\Q`. */
export function protectValues(model: Model, call: IoCall, command: Value): Repair {
  const written = writtenCommand(call, command);
  if (!written) return NOT_AS_WRITTEN;
  // cmd.exe has no escape, and its own commands need a shell.
  if (mayRunOnWindows(model))
    return withheld('The script may run on Windows, where neither \\Q nor the list form is sure to work.');

  return toListForm(model, call, written) ?? quoteForShell(model, command, written);
}

function toListForm(model: Model, { name }: IoCall, written: Written): Repair | undefined {
  if (name === 'readpipe' || (name === 'open' && perlVersionOf(model) < SINCE.listPipe)) return undefined;
  // The shell drops an empty value and a newline at the end, and the list form would pass them on.
  if (
    expressionsIn(written.template).some(
      (it) => mayBeEmpty(model, it) || mayEndInNewline(model, it) || mayHoldShellSyntax(model, it),
    )
  )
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

function quoteForShell(model: Model, command: Value, { node, template }: Written): Repair {
  // Inside quotes the shell would keep the backslashes.
  if (/['"]/.test(textsIn(template).join('')) || /\\[QLUE]/.test(model.source(node)))
    return withheld('The command has quotes of its own, inside which \\Q would do harm.');
  const values = expressionsIn(template);
  if (values.some((value) => mayHoldShellSyntax(model, value) && !namesProgram(template, value)))
    return MEANT_FOR_SHELL;
  // A variable that is all of a program may hold its options too, and so can be neither quoted nor left.
  const programs = values.filter((value) => namesProgram(template, value));
  const isPath = (value: Expression): boolean => {
    const next = template[template.indexOf(value) + 1];
    return model.source(value) === '$^X' || (typeof next === 'string' && next.startsWith('/'));
  };
  const isSpelledOut = programs.length === 1 && programs[0] === template[0] && piecesOf(command)[0]?.text !== undefined;
  if (!isSpelledOut && programs.some((value) => !isPath(value) || mayHoldShellSyntax(model, value)))
    return withheld('A variable names the program, and may hold its options too.');
  const edits = quoteMeta(isSpelledOut ? values.slice(1) : values);
  return edits.length > 0 ? fixOf('Quote the values with \\Q', edits) : NOT_AS_WRITTEN;
}

export function namesProgram(template: Template, value: Expression): boolean {
  const index = template.indexOf(value);
  const before = template[index - 1];
  return (
    index === 0 ||
    (typeof before === 'string' && (/(?:[|;]|&&)\s*$/.test(before) || (index === 1 && before.trim() === '')))
  );
}
