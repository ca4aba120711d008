// What the server does when a document, a file or a setting changes.
import {
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  FileChangeType,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { isNeverSearched } from '../project/discovery';
import { isAtOrBelow, parentOf, pathBelow } from '../project/files';
import { Publisher } from './diagnostics';
import { locationOf } from './locations';
import { isConfigFile, Workspace } from './workspace';
import { WorkspaceCheck } from './workspaceCheck';

export function followChanges(workspace: Workspace, publisher: Publisher, check: WorkspaceCheck): void {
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
  /** An editor tells of a folder that is made, moved or deleted, and not of what is in it. */
  const followOnDisk = (uri: string, mayBeFolder: boolean): void => {
    const location = locationOf(uri);
    const folder = location && parentOf(location);
    if (!location || !folder) return;
    const repository = /^(.*)\/\.git(?:\/info(?:\/exclude)?|\/config)?$/.exec(location)?.[1];
    if (
      workspace.consulted.has(location) ||
      (mayBeFolder && [...workspace.consulted].some((it) => isAtOrBelow(location, it)))
    )
      rereadAll();
    if (isConfigFile(uri)) {
      publisher.forgetConfigs((it) => it === location);
      reread();
      check.follow(folder, 'tree');
    } else if (repository !== undefined || location.endsWith('/.gitignore')) {
      check.follow(repository ?? folder, 'listing');
    } else if (!isNeverSearched(pathBelow(workspace.rootOf(uri) ?? folder, location) ?? '')) {
      if (mayBeFolder) forgetFolder(location);
      check.follow(location, mayBeFolder ? 'tree' : 'file');
    } else check.follow();
  };
  const forgetFolder = (location: string): void => {
    workspace.configs.forget(location);
    publisher.forgetConfigs((it) => isAtOrBelow(location, it));
    if (documents.keys().some((uri) => pathBelow(location, locationOf(uri) ?? ''))) reread();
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
    // What it had that was not saved is gone.
    if (isConfigFile(uri)) followOnDisk(uri, false);
    else check.follow(locationOf(uri));
  });
  // Where the client watches no files, a save or an open is the time to look at the configuration again.
  if (!canWatch) {
    documents.onDidSave(() => {
      reread();
      check.follow();
    });
    documents.onDidOpen(() => {
      workspace.forgetSettings();
    });
  }
  connection.onDidChangeConfiguration(({ settings }) => {
    workspace.pushedSettings = (settings as { perlFileIO?: unknown } | null | undefined)?.perlFileIO;
    rereadAll();
    if (abilities.inlayHint?.refreshSupport) connection.languages.inlayHint.refresh().catch(() => undefined);
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const { uri, type } of changes) noteChange(uri, type === FileChangeType.Changed);
    for (const { uri, type } of changes) followOnDisk(uri, type !== FileChangeType.Changed);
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
      for (const folder of removed.flatMap(({ uri }) => locationOf(uri) ?? [])) check.follow(folder, 'tree');
      workspace.folders = [...kept, ...added.flatMap(({ uri }) => locationOf(uri) ?? [])];
      rereadAll();
    });
  });
  workspace.onSettingsChange = rereadAll;
}
