import type { IoCall } from '../../model/ioCall';
import type { Model } from '../../model/model';
import { expressionsIn, isPlainScalar, templateOf, textsIn, tidy, type Template } from '../../model/template';
import { piecesOf, type Value } from '../../model/value';
import type { Expression } from '../../syntax/tree';
import type { Fix } from '../rule';
import { fixOf, quoteMeta, replace } from './edits';
import { expressionFor } from './strings';

/** The command as it is written, if each of its variables is one unknown value and no more. */
function writtenCommand(call: IoCall, command: Value): { node: Expression; template: Template } | undefined {
  const node = call.name === 'readpipe' ? call.args[0]?.node : call.name === 'open' ? call.args[2]?.node : undefined;
  const template = node ? templateOf(node) : [];
  const known = piecesOf(command).flatMap((piece) => piece.text ?? []);
  const syntaxIn = (texts: string[]): string => texts.join('').replace(/[\w./,:=+@%-]/g, '');
  const isAsWritten = syntaxIn(known) === syntaxIn(textsIn(template)) && expressionsIn(template).every(isPlainScalar);
  return node && isAsWritten && template.length > 1 ? { node, template } : undefined;
}

export function toListForm(model: Model, call: IoCall, command: Value): Fix | undefined {
  const written = call.name === 'open' ? writtenCommand(call, command) : undefined;
  if (!written) return undefined;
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
  if (!isPlain || bare.length < 2 || typeof program !== 'string' || /=|^(?:cd|exec|\.)$/.test(program))
    return undefined;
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
  const edits = quoteMeta(expressionsIn(written.template.slice(1)));
  return edits.length > 0 ? fixOf('Quote the values with \\Q', edits) : undefined;
}
