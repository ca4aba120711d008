import { DiagnosticSeverity, type Diagnostic, type Range, type TextEdit } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Notice } from '../features/notices';
import type { FarPlace } from '../model/queries/values';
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

function toLocation({ location, line, character, length }: FarPlace): { uri: string; range: Range } {
  return { uri: uriOf(location), range: { start: { line, character }, end: { line, character: character + length } } };
}

export function toDiagnostic(source: TextDocument, notice: Notice, ruleDocs: string | undefined): Diagnostic {
  const { at, level, message, rule, cause } = notice;
  return {
    range: toRange(source, at),
    severity: SEVERITIES[level],
    source: SOURCE,
    code: rule?.id,
    codeDescription: !rule || ruleDocs === undefined ? undefined : { href: `${ruleDocs}/${rule.id}.md` },
    message: readable(message),
    relatedInformation: cause && [
      {
        location: cause.far ? toLocation(cause.far) : { uri: source.uri, range: toRange(source, cause.at) },
        message: cause.message,
      },
    ],
  };
}

export function asMarkdown(value: string): { kind: 'markdown'; value: string } {
  return { kind: 'markdown', value };
}
