import {
  LSPErrorCodes,
  ResponseError,
  type CodeAction,
  type CodeActionParams,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { ACTION_KINDS, codeActions, type Action } from '../features/codeActions';
import { applyEdits } from '../rules/editing/edits';
import { barewordHandle } from '../rules/opening/bareword-handle';
import type { Edit } from '../rules/rule';
import { toDiagnostic, toSpan, toTextEdits } from './convert';
import { offerToTurnOff } from './ignoreInProject';
import type { Workspace } from './workspace';

/** Enough to find an action again. */
interface Deferred {
  request: CodeActionParams;
  version: number;
}

async function actionsFor(
  workspace: Workspace,
  { textDocument, range, context }: CodeActionParams,
): Promise<[TextDocument, Action][]> {
  const settled = await workspace.settledAnalysisOf(textDocument.uri);
  const mayRename = settled?.perl?.findings.some(({ rule }) => rule === barewordHandle);
  const { source, perl, skipped } =
    (mayRename ? await workspace.settledAnalysisOf(textDocument.uri, true) : settled) ?? {};
  if (!source || !perl || skipped) return [];
  const named = context.diagnostics.map(({ code }) => String(code));
  return codeActions(perl, toSpan(source, range), context.only, named).map((action) => [source, action]);
}

export async function provideActions(workspace: Workspace, request: CodeActionParams): Promise<CodeAction[]> {
  const canDefer = workspace.client.capabilities.textDocument?.codeAction?.resolveSupport?.properties.includes('edit');
  const actions = (await actionsFor(workspace, request)).map(async ([source, action]): Promise<CodeAction[]> => {
    const { title, kind, finding, isPreferred, edits, turnsOff } = action;
    const diagnostics = finding && [toDiagnostic(source, finding, workspace.options.ruleDocs)];
    const head = { title, kind, isPreferred, diagnostics };
    if (turnsOff) {
      const change = await offerToTurnOff(workspace, source.uri, turnsOff);
      return change ? [{ ...head, ...change }] : [];
    }
    // An editor that asks for one kind of bulk edit is about to apply it.
    const isDeferred = canDefer && typeof edits === 'function' && !request.context.only?.[0]?.startsWith('source');
    const data: Deferred = { request, version: source.version };
    return [isDeferred ? { ...head, data } : { ...head, edit: editOf(workspace, source, action) }];
  });
  return (await Promise.all(actions)).flat();
}

export async function resolveAction(workspace: Workspace, deferred: CodeAction): Promise<CodeAction> {
  const data = deferred.data as Deferred | undefined;
  if (!data) return deferred;
  const found = (await actionsFor(workspace, data.request)).find(([, { title }]) => title === deferred.title);
  if (found?.[0].version !== data.version)
    throw new ResponseError(LSPErrorCodes.ContentModified, 'The file has changed.');
  return { ...deferred, edit: editOf(workspace, ...found) };
}

function editOf({ client }: Workspace, source: TextDocument, { edits, kind }: Action): WorkspaceEdit {
  const parts = typeof edits === 'function' ? edits() : edits;
  const abilities = client.capabilities.workspace?.workspaceEdit;
  if (kind !== ACTION_KINDS.modernize || !abilities?.documentChanges || !abilities.changeAnnotationSupport) {
    return { changes: { [source.uri]: toTextEdits(source, parts) } };
  }
  // The preview lets one pick among edits, and a handle must not be renamed by halves.
  const textEdits = toTextEdits(source, asOneEdit(source.getText(), parts));
  const textDocument = { uri: source.uri, version: source.version };
  return {
    documentChanges: [{ textDocument, edits: textEdits.map((edit) => ({ ...edit, annotationId: 'modernize' })) }],
    changeAnnotations: { modernize: { label: 'Modernize file I/O', needsConfirmation: true } },
  };
}

function asOneEdit(text: string, edits: Edit[]): Edit[] {
  const [first, last] = [edits[0], edits.at(-1)];
  if (!first || !last) return [];
  return [{ start: first.start, end: last.end, text: applyEdits(text.slice(0, last.end), edits).slice(first.start) }];
}
