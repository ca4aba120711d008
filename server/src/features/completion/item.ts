import type { Edit } from '../../rules/rule';
import type { Span } from '../../syntax/tree';

export interface Completion {
  label: string;
  kind: 'mode' | 'layer' | 'encoding' | 'fileTest' | 'handle' | 'constant' | 'file' | 'folder' | 'snippet';
  /** What the text replaces. */
  span: Span;
  text: string;
  /** What the typed text is matched against, where that is not the label. */
  filterText?: string;
  /** Whether the text has the syntax of a snippet. */
  isSnippet?: boolean;
  /** Whether other items may follow as more is typed, as a path does after the mode of a two-argument `open`. */
  leadsOn?: boolean;
  detail?: string;
  documentation?: string;
  imports?: Edit[];
}

export interface CompletionOptions {
  /** The names in a directory, as a path in the document means it. */
  list(directory: string): Promise<{ name: string; isFolder: boolean }[]>;
  snippets: boolean;
  /** The character that opened the list, where the user did not ask for it. */
  trigger?: string;
}

/** Whether an item stands where the editor would otherwise offer the words of the file. */
export function isWordLike(kind: Completion['kind']): boolean {
  return kind === 'handle' || kind === 'constant' || kind === 'snippet';
}

/** The first sentence of some Markdown, as plain text. */
export function gist(markdown: string): string {
  return markdown.replace(/\.(?: .*)?$/s, '').replaceAll('`', '');
}
