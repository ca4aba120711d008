import {
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  ErrorCodes,
  FileChangeType,
  ResponseError,
  TextDocuments,
  TextDocumentSyncKind,
  type Connection,
  type ServerCapabilities,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { version } from '../../../package.json';
import { ACTION_KINDS } from '../features/codeActions';
import { NO_CONFIG } from '../project/configs';
import { provideActions, resolveAction } from './actions';
import { provideCompletions, provideHover, provideInlayHints, provideLinks, provideSignature } from './assistance';
import { Publisher } from './diagnostics';
import { turnOffOnDisk } from './ignoreInProject';
import { locationOf, reachableFiles } from './locations';
import { CHECK_WORKSPACE, IGNORE_IN_PROJECT, type InitializationOptions } from './protocol';
import { isConfigFile, Workspace, type Host } from './workspace';
import { WorkspaceCheck } from './workspaceCheck';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  documentLinkProvider: {},
  completionProvider: { triggerCharacters: ["'", '"', '<', '>', '+', '|', ':', '(', '/', '-', '$'] },
  signatureHelpProvider: { triggerCharacters: ['(', ',', ' '] },
  inlayHintProvider: true,
  codeActionProvider: { codeActionKinds: Object.values(ACTION_KINDS), resolveProvider: true },
  executeCommandProvider: { commands: [CHECK_WORKSPACE, IGNORE_IN_PROJECT], workDoneProgress: true },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

export function serve(connection: Connection, host?: Host): void {
  const documents = new TextDocuments(TextDocument);
  documents.listen(connection);
  connection.onInitialize((client) => {
    const options: InitializationOptions = { ruleDocs: host?.ruleDocs, ...(client.initializationOptions as object) };
    const files = reachableFiles(connection, host?.disk, options.isOwnClient === true);
    const workspace = new Workspace(connection, documents, files, client, options, host);
    const publisher = new Publisher(workspace);
    const check = new WorkspaceCheck(workspace, publisher);
    const rereadAll = followChanges(workspace, publisher, check);
    answerRequests(workspace, check, rereadAll);
    return { capabilities: CAPABILITIES, serverInfo: { name: 'perl-file-io', version } };
  });
  connection.listen();
}

function answerRequests(workspace: Workspace, check: WorkspaceCheck, rereadAll: () => void): void {
  const { connection } = workspace;
  connection.onHover((request) => provideHover(workspace, request));
  connection.onDocumentLinks((request) => provideLinks(workspace, request));
  connection.onCompletion((request) => provideCompletions(workspace, request));
  connection.onSignatureHelp((request) => provideSignature(workspace, request));
  connection.languages.inlayHint.on((request) => provideInlayHints(workspace, request));
  connection.onCodeAction((request) => provideActions(workspace, request));
  connection.onCodeActionResolve((action) => resolveAction(workspace, action));
  connection.onExecuteCommand(({ command, arguments: args = [] }, token, progress) => {
    if (command === CHECK_WORKSPACE) return check.run(token, progress);
    if (command === IGNORE_IN_PROJECT) return turnOffOnDisk(workspace, args).then(rereadAll);
    return new ResponseError(ErrorCodes.InvalidParams, `There is no command ${command}.`);
  });
}

/** Gives the function that reads all settings again. */
function followChanges(workspace: Workspace, publisher: Publisher, check: WorkspaceCheck): () => void {
  const { connection, documents } = workspace;
  const abilities = workspace.client.capabilities.workspace ?? {};
  const canWatch = abilities.didChangeWatchedFiles?.dynamicRegistration;
  const reread = (): void => {
    workspace.forgetSettings();
    for (const uri of documents.keys()) publisher.rest(uri);
  };
  const rereadAll = (): void => {
    reread();
    check.refreshAll();
  };
  const noteChange = (uri: string, isListed: boolean): void => {
    if (workspace.forgetFile(uri, isListed)) publisher.followProject();
  };
  const lookAgain = ({ document: { uri } }: { document: TextDocument }): void => {
    // Nothing reports the changes outside the workspace folders.
    if (canWatch && workspace.rootOf(uri) !== undefined) return;
    workspace.forgetProject();
    publisher.followProject();
  };
  documents.onDidOpen(lookAgain);
  documents.onDidSave(lookAgain);
  documents.onDidChangeContent(({ document }) => {
    noteChange(document.uri, true);
    if (isConfigFile(document.uri)) reread();
    else publisher.noteEdit(document.uri, document.getText());
  });
  documents.onDidClose(({ document: { uri } }) => {
    workspace.forget(uri);
    noteChange(uri, true);
    publisher.close(uri);
    if (isConfigFile(uri)) reread();
    else check.refresh(uri);
  });
  // Where the client watches no files, a save or an open is the time to look at the configuration again.
  if (!canWatch) {
    documents.onDidSave(reread);
    documents.onDidOpen(() => {
      workspace.forgetSettings();
    });
  }
  connection.onDidChangeConfiguration(() => {
    rereadAll();
    if (abilities.inlayHint?.refreshSupport) connection.languages.inlayHint.refresh().catch(() => undefined);
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const { uri, type } of changes) noteChange(uri, type === FileChangeType.Changed);
    const configs = changes.filter(({ uri }) => isConfigFile(uri));
    for (const { uri } of configs) publisher.publishConfig({ ...NO_CONFIG, location: locationOf(uri) });
    if (configs.length > 0) rereadAll();
    else for (const { uri } of changes) check.refresh(uri);
  });
  connection.onInitialized(() => {
    // A library or a data file can have any name.
    const watchers = [{ globPattern: '**/*' }];
    const registrations = [
      canWatch && connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }),
      abilities.didChangeConfiguration?.dynamicRegistration &&
        connection.client.register(DidChangeConfigurationNotification.type, { section: 'perlFileIO' }),
    ];
    void Promise.allSettled(registrations.map((registration) => Promise.resolve(registration)));
    if (!abilities.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      const kept = workspace.folders.filter((folder) => !removed.some(({ uri }) => locationOf(uri) === folder));
      workspace.folders = [...kept, ...added.flatMap(({ uri }) => locationOf(uri) ?? [])];
      rereadAll();
    });
  });
  return rereadAll;
}
