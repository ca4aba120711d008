import type { Edit } from '../../rules/rule';
import type { Span } from '../../syntax/tree';

export interface Completion {
  label: string;
  kind: 'mode' | 'layer' | 'encoding' | 'fileTest' | 'handle' | 'constant' | 'file' | 'folder' | 'snippet';
  /** What the text replaces. */
  span: Span;
  text: string;
  /** Whether the text has the syntax of a snippet. */
  isSnippet?: boolean;
  detail?: string;
  documentation?: string;
  imports?: Edit[];
}

export interface CompletionOptions {
  /** The names in a directory, as a path in the document means it. */
  list(directory: string): Promise<{ name: string; isFolder: boolean }[]>;
  /** Which snippets the editor does not have by itself. */
  snippets: 'none' | 'withModules' | 'all';
}

/** The first sentence of some Markdown, as plain text. */
export function gist(markdown: string): string {
  return markdown.replace(/\.(?: .*)?$/s, '').replaceAll('`', '');
}
