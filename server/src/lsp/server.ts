import {
  ErrorCodes,
  ResponseError,
  TextDocuments,
  TextDocumentSyncKind,
  type CancellationToken,
  type Connection,
  type Disposable,
  type ServerCapabilities,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { version } from '../../../package.json';
import { ACTION_KINDS } from '../features/codeActions';
import { provideActions, provideBulkFix, resolveAction, runAction } from './actions';
import { provideCompletions, provideHover, provideInlayHints, provideSignature } from './assistance';
import { Auditor } from './audit';
import { followChanges } from './changes';
import { Publisher } from './diagnostics';
import { explainMessage } from './explainMessage';
import { turnRuleOff } from './ignoreInProject';
import { reachableFiles } from './locations';
import { providePlans } from './modernize';
import { provideDefinition, provideHighlights, provideLinks } from './navigation';
import {
  AUDIT,
  BULK_FIX,
  CHECK_WORKSPACE,
  CLEAR_WORKSPACE,
  EXPLAIN_MESSAGE,
  IGNORE_IN_PROJECT,
  PLAN_MODERNIZING,
  PRUNE_BASELINES,
  RUN_ACTION,
  type BulkFixRequest,
  type ExplainRequest,
  type InitializationOptions,
  type PlanRequest,
} from './protocol';
import { pruneBaselines } from './pruneBaselines';
import { Workspace, type Host } from './workspace';
import { WorkspaceCheck } from './workspaceCheck';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  documentLinkProvider: {},
  definitionProvider: true,
  documentHighlightProvider: true,
  completionProvider: { triggerCharacters: ["'", '"', '<', '>', '+', '|', ':', '(', '/', '-', '$'] },
  signatureHelpProvider: { triggerCharacters: ['(', ',', ' '] },
  inlayHintProvider: true,
  codeActionProvider: { codeActionKinds: Object.values(ACTION_KINDS), resolveProvider: true },
  executeCommandProvider: {
    commands: [CHECK_WORKSPACE, CLEAR_WORKSPACE, IGNORE_IN_PROJECT, PRUNE_BASELINES, RUN_ACTION],
    workDoneProgress: true,
  },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

export function serve(connection: Connection, host?: Host): void {
  const documents = new TextDocuments(TextDocument);
  documents.listen(connection);
  let refusal: (method: string) => ResponseError = () =>
    new ResponseError(ErrorCodes.ServerNotInitialized, 'The server is not initialized.');
  connection.onRequest((method: string) => refusal(method));
  connection.onInitialize((client) => {
    const options: InitializationOptions = { ruleDocs: host?.ruleDocs, ...(client.initializationOptions as object) };
    const files = reachableFiles(connection, host?.disk, options.isOwnClient === true);
    const workspace = new Workspace(connection, documents, files, client, options, host);
    const publisher = new Publisher(workspace);
    const check = new WorkspaceCheck(workspace, publisher);
    followChanges(workspace, publisher, check);
    const handlers = answerRequests(workspace, publisher, check);
    refusal = (method) => new ResponseError(ErrorCodes.MethodNotFound, `There is no method ${method}.`);
    connection.onShutdown(() => {
      if (workspace.isShutDown) return refusal('shutdown');
      workspace.isShutDown = true;
      refusal = () => new ResponseError(ErrorCodes.InvalidRequest, 'The server has been shut down.');
      for (const handler of handlers) handler.dispose();
      return undefined;
    });
    const takesLiterals = client.capabilities.textDocument?.codeAction?.codeActionLiteralSupport;
    return {
      capabilities: takesLiterals ? CAPABILITIES : { ...CAPABILITIES, codeActionProvider: true },
      serverInfo: { name: 'perl-file-io', version },
    };
  });
  connection.listen();
}

function answerRequests(workspace: Workspace, publisher: Publisher, check: WorkspaceCheck): Disposable[] {
  const { connection } = workspace;
  const auditor = new Auditor(workspace);
  return [
    connection.onRequest(AUDIT, ({ uri }: { uri: string }) => auditor.audit(uri)),
    connection.onRequest(EXPLAIN_MESSAGE, (request: ExplainRequest) => explainMessage(workspace, request)),
    connection.onHover((request) => provideHover(workspace, request)),
    connection.onDocumentLinks((request) => provideLinks(workspace, request)),
    connection.onDefinition((request) => provideDefinition(workspace, request)),
    connection.onDocumentHighlight((request) => provideHighlights(workspace, request)),
    connection.onCompletion((request) => provideCompletions(workspace, request)),
    connection.onSignatureHelp((request) => provideSignature(workspace, request)),
    connection.languages.inlayHint.on((request) => provideInlayHints(workspace, request)),
    connection.onCodeAction((request) => {
      const source = workspace.documents.get(request.textDocument.uri);
      if (source && !request.context.only) publisher.noteCursor(source.uri, source.offsetAt(request.range.start));
      return provideActions(workspace, request);
    }),
    connection.onRequest(PLAN_MODERNIZING, (request: PlanRequest, token: CancellationToken) =>
      providePlans(workspace, request, token),
    ),
    connection.onCodeActionResolve((action) => resolveAction(workspace, action)),
    connection.onRequest(BULK_FIX, (request: BulkFixRequest) => provideBulkFix(workspace, request)),
    connection.onExecuteCommand(({ command, arguments: args = [] }, token, progress) => {
      if (command === CHECK_WORKSPACE) return check.run(token, progress);
      if (command === CLEAR_WORKSPACE) return check.clear();
      if (command === IGNORE_IN_PROJECT) return turnRuleOff(workspace, args);
      if (command === PRUNE_BASELINES) return pruneBaselines(workspace);
      if (command === RUN_ACTION) return runAction(workspace, args);
      return new ResponseError(ErrorCodes.InvalidParams, `There is no command ${command}.`);
    }),
  ];
}
