import WITH_MODULES from '../../../../snippets/modules.json';
import PLAIN from '../../../../snippets/perl.json';
import type { Model } from '../../model/model';
import { addImports, addModule } from '../../rules/editing/imports';
import type { Edit } from '../../rules/rule';
import type { Span } from '../../syntax/tree';
import type { PerlDocument } from '../document';
import { perlBlock } from '../markdown';
import type { Completion, CompletionOptions } from './item';

// The snippets that need a module have no prefix in their file. VS Code so leaves their completion to the server,
// which can put the `use` line in its place.
export function completeSnippet(
  { model }: PerlDocument,
  span: Span,
  which: CompletionOptions['snippets'],
): Completion[] {
  const snippets = Object.entries({ none: {}, withModules: WITH_MODULES, all: { ...PLAIN, ...WITH_MODULES } }[which]);
  return (snippets as [string, { description: string; body: string[] }][]).map(([label, { description, body }]) => {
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
    return { label, kind: 'snippet', span, text, isSnippet: true, detail: description, documentation, imports };
  });
}

function importsFor(model: Model, offset: number, line: string): Edit[] | undefined {
  const [, module, names] = /^use ([\w:]+)(?: qw\((.*)\))?;$/.exec(line) ?? [];
  if (module === undefined) return undefined;
  return names === undefined ? addModule(model, offset, module) : addImports(model, offset, ...names.split(' '));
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
