// Links, definitions and highlights, in the terms of the protocol.
import {
  DocumentHighlightKind,
  type DocumentHighlight,
  type DocumentLink,
  type DocumentLinkParams,
  type Location,
  type TextDocumentPositionParams,
} from 'vscode-languageserver';
import { mentionsOfHandleAt, opensOfHandleAt } from '../features/handleUses';
import { pathLinks } from '../features/links';
import { toLocation, toRange } from './convert';
import { uriOf } from './locations';
import { Workspace } from './workspace';

export async function provideLinks(
  workspace: Workspace,
  { textDocument }: DocumentLinkParams,
): Promise<DocumentLink[]> {
  const { source, perl } = (await workspace.settledAnalysisOf(textDocument.uri)) ?? {};
  if (!source || !perl) return [];
  return pathLinks(perl.model).map(({ span, file }) => ({
    range: toRange(source, span),
    target: uriOf(file.location),
  }));
}

export async function provideDefinition(
  workspace: Workspace,
  { textDocument, position }: TextDocumentPositionParams,
): Promise<Location[] | null> {
  const { source, perl } = (await workspace.settledAnalysisOf(textDocument.uri)) ?? {};
  if (!source || !perl) return null;
  const places = opensOfHandleAt(perl.model, source.offsetAt(position));
  return places.length > 0 ? places.map((place) => toLocation(source, place)) : null;
}

const KINDS = {
  read: DocumentHighlightKind.Read,
  write: DocumentHighlightKind.Write,
  other: DocumentHighlightKind.Text,
};

/** On anything but a handle it gives null, which leaves the editor to its own highlights. */
export async function provideHighlights(
  workspace: Workspace,
  { textDocument, position }: TextDocumentPositionParams,
): Promise<DocumentHighlight[] | null> {
  const { source, perl } = (await workspace.analysisOf(textDocument.uri)) ?? {};
  if (!source || !perl) return null;
  const mentions = mentionsOfHandleAt(perl.model, source.offsetAt(position));
  return mentions.length > 0
    ? mentions.map(({ at, access }) => ({ range: toRange(source, at), kind: KINDS[access ?? 'other'] }))
    : null;
}
