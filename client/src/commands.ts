import { commands, Uri, ViewColumn, window, workspace } from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import { IS_DIRTY, MODERNIZE, PICK, SAVE_FILE } from '../../server/src/lsp/protocol';
import { fixAll } from './fixAll';
import { say } from './messages';
import { Modernize } from './modernize/modernize';
import { SHOW_STEP } from './modernize/tree';
import { SHOW_REASON } from './reasons';
import { PRUNE_COMMAND, WorkspaceFindings } from './workspaceFindings';

export function registerCommands(
  client: BaseLanguageClient,
  modernize: Modernize,
  extensionUri: Uri,
): { dispose(): unknown }[] {
  const findings = new WorkspaceFindings(client);
  const save = async (uri: string): Promise<boolean> => (await workspace.openTextDocument(Uri.parse(uri))).save();
  const actions: Record<string, (argument: never) => unknown> = {
    'perlFileIO.checkWorkspace': () => findings.check(),
    'perlFileIO.clearWorkspace': () => findings.clear(),
    [PRUNE_COMMAND]: () => findings.prune(),
    'perlFileIO.fixAll': () => fixAll(client),
    [MODERNIZE]: () => modernize.startInFile(),
    'perlFileIO.modernizeFolder': (folder?: Uri) =>
      modernize.startInFolders(folder instanceof Uri ? [folder] : undefined),
    'perlFileIO.modernizeWorkspace': () => modernize.startInFolders(),
    'perlFileIO.applyModernized': () => modernize.apply(),
    'perlFileIO.discardModernized': () => modernize.end(),
    'perlFileIO.restart': async () => {
      // A server that hangs does not stop in time, and is ended all the same.
      if (client.isRunning()) await client.stop().catch(() => undefined);
      await client.start();
    },
    'perlFileIO.showLog': () => {
      client.outputChannel.show(true);
    },
    'perlFileIO.openSample': () => openSample(extensionUri),
    [SAVE_FILE]: save,
    [SHOW_REASON]: say,
  };
  return [
    findings,
    commands.registerCommand(SHOW_STEP, (uri: string, line: number) => modernize.show(uri, line)),
    client.onRequest(IS_DIRTY, ({ uri }: { uri: string }) =>
      workspace.textDocuments.some((it) => it.isDirty && it.uri.toString() === uri),
    ),
    ...Object.entries(actions).map(([name, action]) => commands.registerCommand(name, action)),
    client.onRequest(SAVE_FILE, ({ uri }: { uri: string }) => save(uri)),
    client.onRequest(
      PICK,
      async ({ titles }: { titles: string[] }) =>
        (await window.showQuickPick(titles, { placeHolder: 'Fix or ignore' })) ?? null,
    ),
    client.onNotification(MODERNIZE, () => void modernize.startInFile()),
  ];
}

/** An untitled copy, which can be changed freely. */
async function openSample(extensionUri: Uri): Promise<void> {
  const bytes = await workspace.fs.readFile(Uri.joinPath(extensionUri, 'sample', 'report.pl'));
  const content = new TextDecoder().decode(bytes);
  await window.showTextDocument(await workspace.openTextDocument({ language: 'perl', content }), ViewColumn.Beside);
}
