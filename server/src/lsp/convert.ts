import {
  DiagnosticSeverity,
  type Diagnostic,
  type InitializeParams,
  type Location,
  type MarkupContent,
  type MarkupKind,
  type Range,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { plainText } from '../features/markdown';
import type { Notice } from '../features/notices';
import type { ExternalPlace } from '../model/queries/values';
import { readable } from '../project/encoding';
import type { Edit } from '../rules/rule';
import type { Span } from '../syntax/tree';
import { uriOf } from './locations';

export const SOURCE = 'perl-file-io';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

export function toRange(source: TextDocument, { start, end }: Span): Range {
  return { start: source.positionAt(start), end: source.positionAt(end) };
}

export function toSpan(source: TextDocument, { start, end }: Range): Span {
  return { start: source.offsetAt(start), end: source.offsetAt(end) };
}

/** Edits that touch become one, since editors differ on the order in which they apply those. */
export function toTextEdits(source: TextDocument, edits: readonly Edit[]): TextEdit[] {
  const joined: Edit[] = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const previous = joined.at(-1);
    if (previous?.end === edit.start) Object.assign(previous, { end: edit.end, text: previous.text + edit.text });
    else joined.push({ ...edit });
  }
  return joined.map((edit) => ({ range: toRange(source, edit), newText: edit.text }));
}

export function toLocation(source: TextDocument, place: Span | ExternalPlace): Location {
  if ('start' in place) return { uri: source.uri, range: toRange(source, place) };
  const { location, line, character, length } = place;
  return { uri: uriOf(location), range: { start: { line, character }, end: { line, character: character + length } } };
}

export function toDiagnostic(
  source: TextDocument,
  notice: Notice,
  { capabilities }: InitializeParams,
  ruleDocs: string | undefined,
): Diagnostic {
  const { at, level, message, rule, related } = notice;
  const takes = capabilities.textDocument?.publishDiagnostics;
  return {
    range: toRange(source, at),
    severity: SEVERITIES[level],
    source: SOURCE,
    code: rule?.id,
    codeDescription:
      rule && ruleDocs !== undefined && takes?.codeDescriptionSupport
        ? { href: `${ruleDocs}/${rule.id}.md` }
        : undefined,
    message: readable(message),
    relatedInformation: takes?.relatedInformation
      ? related?.map((it) => ({ location: toLocation(source, it.external ?? it.at), message: readable(it.message) }))
      : undefined,
  };
}

/** `formats` are those that the client takes, the best first. */
export function toMarkup(markdown: string, formats: MarkupKind[] | undefined): MarkupContent {
  return formats?.includes('markdown')
    ? { kind: 'markdown', value: markdown }
    : { kind: 'plaintext', value: plainText(markdown) };
}

export function toWorkspaceEdit(
  { capabilities }: InitializeParams,
  uri: string,
  version: number,
  edits: TextEdit[],
): WorkspaceEdit {
  return capabilities.workspace?.workspaceEdit?.documentChanges
    ? { documentChanges: [{ textDocument: { uri, version }, edits }] }
    : { changes: { [uri]: edits } };
}

/** A client that names no format may know only plain strings. */
export function toDocumentation(markdown: string, formats: MarkupKind[] | undefined): MarkupContent | string {
  return formats ? toMarkup(markdown, formats) : plainText(markdown);
}
