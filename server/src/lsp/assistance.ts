// Hover, completion, signature help and inlay hints, in the terms of the protocol.
import {
  CompletionItemKind,
  InsertTextFormat,
  type CompletionItem,
  type CompletionList,
  type CompletionParams,
  type Hover,
  type InlayHint,
  type InlayHintParams,
  type SignatureHelp,
  type TextDocumentPositionParams,
} from 'vscode-languageserver';
import { complete, mayBecomeSnippet } from '../features/completion/completion';
import { isWordLike, type CompletionOptions } from '../features/completion/item';
import { hover } from '../features/hover/hover';
import { inlayHints } from '../features/inlayHints';
import { signatureHelp } from '../features/signatureHelp';
import { leadsOut, resolveFrom } from '../project/files';
import { toDocumentation, toMarkup, toRange, toSpan, toTextEdits } from './convert';
import type { Workspace } from './workspace';

export async function provideHover(workspace: Workspace, request: TextDocumentPositionParams): Promise<Hover | null> {
  const { source, perl } = (await workspace.settledAnalysisOf(request.textDocument.uri)) ?? {};
  const found = source && perl && hover(perl, source.offsetAt(request.position));
  return found
    ? {
        contents: toMarkup(found.markdown, workspace.client.capabilities.textDocument?.hover?.contentFormat),
        range: toRange(source, found.span),
      }
    : null;
}

export async function provideSignature(
  workspace: Workspace,
  request: TextDocumentPositionParams,
): Promise<SignatureHelp | null> {
  const { source, perl } = (await workspace.analysisOf(request.textDocument.uri)) ?? {};
  const found = source && perl && signatureHelp(perl, source.offsetAt(request.position));
  if (!found) return null;
  const { label } = found;
  const formats = workspace.client.capabilities.textDocument?.signatureHelp?.signatureInformation?.documentationFormat;
  const parameters = found.parameters.map(({ span, documentation }) => ({
    label: label.slice(span.start, span.end),
    documentation: toDocumentation(documentation, formats),
  }));
  const signature = { label, documentation: toDocumentation(found.documentation, formats), parameters };
  return { signatures: [signature], activeSignature: 0, activeParameter: found.active };
}

export async function provideInlayHints(
  workspace: Workspace,
  { textDocument, range }: InlayHintParams,
): Promise<InlayHint[]> {
  const isWanted = (await workspace.environmentOf(textDocument.uri)).inlayHints;
  const { source, perl } = (await workspace.analysisOf(textDocument.uri)) ?? {};
  if (!isWanted || !source || !perl) return [];
  return inlayHints(perl, toSpan(source, range)).map(({ offset, label }) => {
    return { position: source.positionAt(offset), label, paddingLeft: true };
  });
}

const ITEM_KINDS = {
  mode: CompletionItemKind.EnumMember,
  layer: CompletionItemKind.EnumMember,
  encoding: CompletionItemKind.EnumMember,
  fileTest: CompletionItemKind.Operator,
  handle: CompletionItemKind.Variable,
  constant: CompletionItemKind.Constant,
  file: CompletionItemKind.File,
  folder: CompletionItemKind.Folder,
  snippet: CompletionItemKind.Snippet,
};

export async function provideCompletions(
  workspace: Workspace,
  request: CompletionParams,
): Promise<CompletionItem[] | CompletionList> {
  const { uri } = request.textDocument;
  const wantsSnippets = (await workspace.environmentOf(uri)).snippets;
  const { source, perl } = (await workspace.analysisOf(uri)) ?? {};
  if (!source || !perl) return [];
  const takes = workspace.client.capabilities.textDocument?.completion?.completionItem;
  const trigger = request.context?.triggerCharacter;
  const cursor = source.offsetAt(request.position);
  const snippets = wantsSnippets && takes?.snippetSupport === true && (trigger ?? '-') === '-';
  const found = await complete(perl, cursor, {
    list: (directory) => listFrom(workspace, uri, directory),
    snippets,
    trigger,
  });
  const items = found.map(({ label, kind, span, text, filterText, isSnippet, detail, documentation, imports }, i) => ({
    label,
    kind: ITEM_KINDS[kind],
    detail,
    documentation: documentation === undefined ? undefined : toDocumentation(documentation, takes?.documentationFormat),
    filterText,
    sortText: String(i).padStart(4, '0'),
    textEdit: { range: toRange(source, span), newText: text },
    insertTextFormat: isSnippet ? InsertTextFormat.Snippet : InsertTextFormat.PlainText,
    additionalTextEdits: imports?.length ? toTextEdits(source, imports) : undefined,
  }));
  // What is offered for a word depends on each letter of it, so the editor must ask again.
  const isIncomplete =
    found.some(({ kind, leadsOn }) => isWordLike(kind) || leadsOn) || (snippets && mayBecomeSnippet(perl, cursor));
  return isIncomplete ? { isIncomplete, items } : items;
}

/** A relative path is taken from the folder of the script, and failing that from the workspace folder. */
async function listFrom(workspace: Workspace, uri: string, directory: string): ReturnType<CompletionOptions['list']> {
  const root = (await workspace.environmentOf(uri)).place?.root;
  for (const base of [workspace.folderOf(uri), workspace.rootOf(uri)]) {
    const folder = base && resolveFrom(base, directory);
    if (folder === undefined || (root !== undefined && (await leadsOut(workspace.files, root, folder)))) continue;
    const entries = await workspace.files.list(folder).catch(() => undefined);
    if (entries) return entries.map(({ name, kind }) => ({ name, isFolder: kind === 'folder' }));
  }
  return [];
}
