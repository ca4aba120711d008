import {
  LSPErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageRequest,
  type CodeAction,
  type CodeActionParams,
  type Command,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { bulkFix } from '../features/bulkFix';
import { ACTION_KINDS, codeActions, type Action } from '../features/codeActions';
import { safeFix } from '../features/fixAll';
import { modernFix } from '../features/modernize';
import { readable } from '../project/encoding';
import { barewordHandle } from '../rules/opening/bareword-handle';
import { toDiagnostic, toSpan, toTextEdits, toWorkspaceEdit } from './convert';
import { offerToTurnOff, turnRuleOff } from './ignoreInProject';
import { MODERNIZE, PICK, RUN_ACTION, type BulkFixAnswer, type BulkFixRequest } from './protocol';
import { Workspace, type Analysis } from './workspace';

/** Enough to find an action again. */
interface Deferred {
  request: CodeActionParams;
  version: number;
  title: string;
}

/** The analysis that fixes are made from. */
export async function analysisToFix(workspace: Workspace, uri: string): Promise<Analysis | undefined> {
  const settled = await workspace.settledAnalysisOf(uri);
  const mayRename = settled?.perl?.findings.some(({ rule }) => rule === barewordHandle);
  return mayRename ? workspace.settledAnalysisOf(uri, true) : settled;
}

async function actionsFor(
  workspace: Workspace,
  { textDocument, range, context }: CodeActionParams,
): Promise<{ source: TextDocument; version: number; actions: Action[] } | undefined> {
  const { source, perl, skipped } = (await analysisToFix(workspace, textDocument.uri)) ?? {};
  if (!source || !perl || skipped) return undefined;
  const actions = codeActions(perl, {
    span: toSpan(source, range),
    only: context.only,
    named: context.diagnostics.map(({ code }) => String(code)),
    canPick: workspace.client.capabilities.workspace?.applyEdit,
    canDisable: workspace.client.capabilities.textDocument?.codeAction?.disabledSupport,
  });
  return { source, version: source.version, actions };
}

export async function provideActions(
  workspace: Workspace,
  request: CodeActionParams,
): Promise<(CodeAction | Command)[]> {
  const { client, options } = workspace;
  const takes = client.capabilities.textDocument?.codeAction;
  const found = await actionsFor(workspace, request);
  if (!found) return [];
  const { source, version } = found;
  // An editor that asks for one kind of bulk edit is about to apply it.
  const canDefer =
    takes?.dataSupport &&
    takes.resolveSupport?.properties.includes('edit') &&
    !request.context.only?.[0]?.startsWith('source');
  const offers = found.actions.map(async (action): Promise<(CodeAction | Command)[]> => {
    const { title, kind, findings, isPreferred, edits, turnsOff, more, reason } = action;
    const data: Deferred = { request, version, title };
    const command = { title, command: RUN_ACTION, arguments: [data] };
    const diagnostics = findings?.map((finding) => toDiagnostic(source, finding, client, options.ruleDocs));
    const head = { title, kind, diagnostics, isPreferred: takes?.isPreferredSupport ? isPreferred : undefined };
    if (reason !== undefined) return [{ ...head, disabled: { reason: readable(reason) } }];
    const change = turnsOff && (await offerToTurnOff(workspace, source.uri, turnsOff));
    if (turnsOff && !change) return [];
    if (!takes?.codeActionLiteralSupport) return [command];
    if (change ?? more) return [{ ...head, ...(change ?? { command }) }];
    if (kind === ACTION_KINDS.modernize && options.isOwnClient)
      return [{ ...head, command: { title, command: MODERNIZE } }];
    return [
      canDefer && typeof edits === 'function'
        ? { ...head, data }
        : { ...head, edit: editOf(workspace, source, action) },
    ];
  });
  return (await Promise.all(offers)).flat();
}

async function findAgain(workspace: Workspace, { request, version, title }: Deferred): Promise<[TextDocument, Action]> {
  const found = await actionsFor(workspace, request);
  const action = found?.actions.flatMap((it) => [it, ...(it.more ?? [])]).find((it) => it.title === title);
  if (!action || found?.version !== version)
    throw new ResponseError(LSPErrorCodes.ContentModified, 'The file has changed.');
  return [found.source, action];
}

export async function resolveAction(workspace: Workspace, deferred: CodeAction): Promise<CodeAction> {
  const data = deferred.data as Deferred | undefined;
  return data ? { ...deferred, edit: editOf(workspace, ...(await findAgain(workspace, data))) } : deferred;
}

export async function runAction(workspace: Workspace, [given]: unknown[]): Promise<void> {
  const deferred = given as Deferred | undefined;
  if (!deferred?.request)
    throw new ResponseError(LSPErrorCodes.RequestFailed, 'This command takes the arguments of a code action.');
  const [source, action] = await findAgain(workspace, deferred);
  if (action.more) {
    const title = await pick(
      workspace,
      action.more.map((it) => it.title),
    );
    if (title !== undefined) await runAction(workspace, [{ ...deferred, title }]);
  } else if (action.reason !== undefined) {
    workspace.tell(`${action.title}. ${action.reason}`);
  } else if (action.turnsOff) {
    await turnRuleOff(workspace, [source.uri, action.turnsOff.id]);
  } else if (action.kind === ACTION_KINDS.modernize && workspace.options.isOwnClient) {
    await workspace.connection.sendNotification(MODERNIZE);
  } else {
    await workspace.apply(editOf(workspace, source, action));
  }
}

async function pick({ connection, options }: Workspace, titles: string[]): Promise<string | undefined> {
  if (options.isOwnClient) return (await connection.sendRequest<string | null>(PICK, { titles })) ?? undefined;
  const actions = titles.map((title) => ({ title }));
  return (
    await connection.sendRequest(ShowMessageRequest.type, {
      type: MessageType.Info,
      message: 'Fix or ignore:',
      actions,
    })
  )?.title;
}

function editOf({ client }: Workspace, source: TextDocument, { edits }: Action): WorkspaceEdit {
  return toWorkspaceEdit(
    client,
    source.uri,
    source.version,
    toTextEdits(source, typeof edits === 'function' ? edits() : edits),
  );
}

export async function provideBulkFix(workspace: Workspace, { uri, kind }: BulkFixRequest): Promise<BulkFixAnswer> {
  const { source, perl, skipped } = (await analysisToFix(workspace, uri)) ?? {};
  if (!source || !perl || skipped) return { skipped: skipped ?? 'it is not open as Perl' };
  const { edits, count, left } = bulkFix(perl, kind === 'safe' ? safeFix : modernFix);
  return { version: source.version, edits: toTextEdits(source, edits), count, left };
}
