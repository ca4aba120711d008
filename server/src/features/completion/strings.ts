import { ENCODINGS, LAYERS } from '../../reference/layers';
import { readMode } from '../../reference/modeText';
import { MODES } from '../../reference/modes';
import { PATH_PARAMETERS } from '../../reference/parameters';
import type { Quoted, Span } from '../../syntax/tree';
import type { PerlDocument } from '../document';
import { describeEntry } from '../explain';
import type { Slot } from './completion';
import { gist, type Completion, type CompletionOptions } from './item';

/** `typed` is the inside of the string, up to the cursor. */
export async function completeInString(
  document: PerlDocument,
  typed: Span,
  string: Quoted,
  { name, parameter }: Slot,
  options: CompletionOptions,
): Promise<Completion[]> {
  const text = document.model.source(typed);
  if (PATH_PARAMETERS.has(parameter) || parameter === 'PATTERN' || parameter === 'NAMES') {
    return completePath(document, typed, string, options);
  }
  if (parameter === 'LAYERS') return completeLayer(document, typed);
  if (parameter !== 'MODE') return [];
  const ahead = document.text.slice(typed.end, typed.end + 200);
  const hasPathApart = /^[^'"\n]*['"]\s*,/.test(ahead);
  if (/^[<>+|&=-]*$/.test(text)) {
    const span = { start: typed.start, end: typed.end + (/^[<>+|&=-]*/.exec(ahead)?.[0].length ?? 0) };
    return completeMode(span, '').map((mode) => ({ ...mode, leadsOn: !hasPathApart }));
  }
  const read = readMode(text);
  const rest = { start: typed.end - (read?.rest ?? text).trimStart().length, end: typed.end };
  if (read && (hasPathApart || name !== 'open' ? /^\s*(?::|$)/ : /^\s*:/).test(read.rest))
    return completeLayer(document, rest);
  return name === 'open' && !hasPathApart ? completePath(document, rest, string, options) : [];
}

export function completeMode(span: Span, quote: string): Completion[] {
  const modes = [...MODES.values()].filter(({ name, kind }) => kind !== 'duplicate' || /^[<>]&/.test(name));
  return modes.map((entry) => {
    const label = quote + entry.name + quote;
    return { label, kind: 'mode', span, text: label, detail: gist(entry.summary), documentation: describeEntry(entry) };
  });
}

function completeLayer({ model, text }: PerlDocument, typed: Span): Completion[] {
  const before = model.source(typed);
  const ending = (match: string): Span => ({ start: typed.end - match.length, end: typed.end });
  const encoding = /:encoding\(([\w-]*)$/.exec(before)?.[1];
  if (encoding !== undefined) {
    const closing = /^[\w-]*\)/.test(text.slice(typed.end, typed.end + 20)) ? '' : ')';
    return [...ENCODINGS].map(([label, detail]) => {
      return { label, kind: 'encoding', span: ending(encoding), text: label + closing, detail };
    });
  }
  const layer = /(?::\w{0,20}|^|(?<=[ )]))$/.exec(before)?.[0];
  if (layer === undefined) return [];
  return [...LAYERS.values()].map((entry) => {
    const label = entry.name === ':encoding' ? ':encoding(UTF-8)' : entry.name;
    const documentation = describeEntry(entry);
    return { label, kind: 'layer', span: ending(layer), text: label, detail: gist(entry.summary), documentation };
  });
}

const MAX_NAMES = 500;

async function completePath(
  { model, text }: PerlDocument,
  typed: Span,
  string: Quoted,
  options: CompletionOptions,
): Promise<Completion[]> {
  const path = model.source(typed);
  if (string.parts.some(({ kind }) => kind !== 'text') || /[\\*\n]/.test(path)) return [];
  const directory = path.slice(0, path.lastIndexOf('/') + 1);
  const span = { start: typed.start + directory.length, end: typed.end };
  const start = model.source(span).toLowerCase();
  const opener = text.charAt(string.body.start - 1);
  const delimiters = ['()', '[]', '{}', '<>'].find((pair) => pair.startsWith(opener)) ?? opener;
  const special = `\\${delimiters}${string.interpolates ? '$@' : ''}`;
  const entries = (await options.list(directory))
    .filter(({ name }) => name.toLowerCase().startsWith(start.charAt(0)) && !/\p{Cc}/u.test(name))
    .filter(({ name }) => start.startsWith('.') || !name.startsWith('.'))
    .sort((a, b) => a.name.localeCompare(b.name));
  return entries.slice(0, MAX_NAMES).map(({ name, isFolder }) => {
    const label = isFolder ? `${name}/` : name;
    const escaped = label.replace(/./g, (char) => (special.includes(char) ? `\\${char}` : char));
    return { label, kind: isFolder ? 'folder' : 'file', span, text: escaped };
  });
}
