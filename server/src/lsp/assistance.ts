// Hover, completion, signature help and inlay hints, in the terms of the protocol.
import { CompletionItemKind, InsertTextFormat } from 'vscode-languageserver';
import type { CompletionItem, CompletionParams, Hover, InlayHint, InlayHintParams } from 'vscode-languageserver';
import type { SignatureHelp, TextDocumentPositionParams } from 'vscode-languageserver';
import { complete } from '../features/completion/completion';
import type { CompletionOptions } from '../features/completion/item';
import { hover } from '../features/hover/hover';
import { inlayHints } from '../features/inlayHints';
import { signatureHelp } from '../features/signatureHelp';
import { childOf, parentOf } from '../project/files';
import { asMarkdown, toRange, toSpan, toTextEdits } from './convert';
import type { Workspace } from './workspace';

export async function provideHover(workspace: Workspace, request: TextDocumentPositionParams): Promise<Hover | null> {
  const { source, perl } = (await workspace.analysisOf(request.textDocument.uri)) ?? {};
  const found = source && perl && hover(perl, source.offsetAt(request.position));
  return found ? { contents: asMarkdown(found.markdown), range: toRange(source, found.span) } : null;
}

export async function provideSignature(
  workspace: Workspace,
  request: TextDocumentPositionParams,
): Promise<SignatureHelp | null> {
  const { source, perl } = (await workspace.analysisOf(request.textDocument.uri)) ?? {};
  const found = source && perl && signatureHelp(perl, source.offsetAt(request.position));
  if (!found) return null;
  const { label } = found;
  const parameters = found.parameters.map(({ span, documentation }) => ({
    label: label.slice(span.start, span.end),
    documentation: asMarkdown(documentation),
  }));
  const signature = { label, documentation: asMarkdown(found.documentation), parameters };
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

export async function provideCompletions(workspace: Workspace, request: CompletionParams): Promise<CompletionItem[]> {
  const { uri } = request.textDocument;
  const { source, perl } = (await workspace.analysisOf(uri)) ?? {};
  if (!source || !perl) return [];
  const takesSnippets = workspace.client.capabilities.textDocument?.completion?.completionItem?.snippetSupport;
  const trigger = request.context?.triggerCharacter;
  const cursor = source.offsetAt(request.position);
  const items = await complete(perl, cursor, {
    list: (directory) => listFrom(workspace, uri, directory),
    snippets:
      !takesSnippets || (trigger ?? '-') !== '-' ? 'none' : workspace.options.isOwnClient ? 'withModules' : 'all',
  });
  // A list that opens by itself takes the next Enter, so it opens only on what is sure to be wanted.
  const isUnasked = (kind: string): boolean => trigger === '(' && kind !== 'encoding';
  return items
    .filter(({ kind }) => !isUnasked(kind))
    .map(({ label, kind, span, text, isSnippet, detail, documentation, imports }, i) => ({
      label,
      kind: ITEM_KINDS[kind],
      detail,
      documentation: documentation === undefined ? undefined : asMarkdown(documentation),
      sortText: kind === 'snippet' ? undefined : String(i).padStart(4, '0'),
      textEdit: { range: toRange(source, span), newText: text },
      insertTextFormat: isSnippet ? InsertTextFormat.Snippet : InsertTextFormat.PlainText,
      additionalTextEdits: imports?.length ? toTextEdits(source, imports) : undefined,
    }));
}

/** A relative path is taken from the folder of the script, and failing that from the workspace folder. */
async function listFrom(workspace: Workspace, uri: string, directory: string): ReturnType<CompletionOptions['list']> {
  for (const base of [workspace.folderOf(uri), workspace.rootOf(uri)]) {
    let folder = directory.startsWith('/') ? base?.replace(/(?<![:/])\/(?!\/).*|^\/.*/s, '/') : base;
    for (const name of directory.split('/').filter((it) => it !== '' && it !== '.')) {
      folder = folder && (name === '..' ? parentOf(folder) : childOf(folder, name));
    }
    const entries = folder === undefined ? undefined : await workspace.files.list(folder).catch(() => undefined);
    if (entries) return entries.map(({ name, kind }) => ({ name, isFolder: kind === 'folder' }));
  }
  return [];
}
