import WITH_MODULES from '../../../../snippets/modules.json';
import PLAIN from '../../../../snippets/perl.json';
import type { Model } from '../../model/model';
import { addModule, importsIfAny } from '../../rules/editing/imports';
import type { Edit } from '../../rules/rule';
import type { Span } from '../../syntax/tree';
import type { PerlDocument } from '../document';
import { perlBlock } from '../markdown';
import type { Completion } from './item';

interface Snippet {
  description: string;
  body: string[];
  /** The builtin whose name calls it up too. */
  builtin?: string;
}

// No snippet has a prefix in its file, or VS Code would offer it for any word that has some of its letters.
const SNIPPETS = Object.entries<Snippet>({ ...PLAIN, ...WITH_MODULES });

/** Fewer letters begin too many other words: `unless`, `floor`, `options`. */
const MIN_LETTERS = 4;

/** Whether more letters could make a text call up a snippet. */
export function beginsSnippet(typed: string): boolean {
  return SNIPPETS.some(([name, { builtin }]) => name.startsWith(typed) || builtin?.startsWith(typed));
}

/** The snippets that some text clearly asks for: by their name past its first dash, or by their builtin. */
export function completeSnippet({ model }: PerlDocument, span: Span): Completion[] {
  const typed = model.source(span);
  const isByName = typed.includes('-');
  const isAsked = ([name, { builtin }]: [string, Snippet]): boolean =>
    isByName ? name.startsWith(typed) : typed.length >= MIN_LETTERS && builtin?.startsWith(typed) === true;
  return SNIPPETS.filter(isAsked).map(([label, { description, body, builtin }]) => {
    const imports: Edit[] = [];
    const lines = body.filter((line) => {
      const edits = importsFor(model, span.start, line);
      // At the top of a file, the line is in its place already.
      if (!edits || edits.some(({ start }) => start >= span.start)) return true;
      imports.push(...edits);
      return false;
    });
    const documentation = perlBlock(withDefaults(body.join('\n')));
    const text = lines.join('\n');
    const filterText = isByName ? undefined : builtin;
    return {
      label,
      kind: 'snippet',
      span,
      text,
      filterText,
      isSnippet: true,
      detail: description,
      documentation,
      imports,
    };
  });
}

function importsFor(model: Model, offset: number, line: string): Edit[] | undefined {
  const [, module, names] = /^use ([\w:]+)(?: qw\((.*)\))?;$/.exec(line) ?? [];
  if (module === undefined) return undefined;
  return names === undefined ? addModule(model, offset, module) : importsIfAny(model, offset, ...names.split(' '));
}

/** The Perl that a snippet gives when each placeholder keeps its default. */
export function withDefaults(snippet: string): string {
  const defaults = new Map<string, string>();
  const unescape = (text: string): string => text.replace(/\\([\\$}])/g, '$1');
  return snippet.replace(/\\[\\$}]|\$\{(\d+)(?::((?:\\.|[^\\}])*))?\}|\$0/g, (match, stop?: string, text?: string) => {
    if (stop === undefined) return match === '$0' ? '' : unescape(match);
    if (text !== undefined) defaults.set(stop, unescape(text));
    return defaults.get(stop) ?? '';
  });
}
