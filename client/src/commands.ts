import { commands, ProgressLocation, Uri, ViewColumn, window, workspace } from 'vscode';
import { ExecuteCommandRequest, WorkDoneProgress, type BaseLanguageClient } from 'vscode-languageclient';
import { CHECK_WORKSPACE, MODERNIZE, PICK, SAVE_FILE, type WorkspaceSummary } from '../../server/src/lsp/protocol';
import { BulkFixes } from './bulkFixes';
import { SHOW_REASON } from './reasons';

export function registerCommands(client: BaseLanguageClient, extensionUri: Uri): { dispose(): unknown }[] {
  const bulkFixes = new BulkFixes(client);
  const save = async (uri: string): Promise<boolean> => (await workspace.openTextDocument(Uri.parse(uri))).save();
  const actions: Record<string, (argument: never) => unknown> = {
    'perlFileIO.checkWorkspace': () => checkWorkspace(client),
    'perlFileIO.fixAll': () => bulkFixes.fixAll(),
    [MODERNIZE]: () => bulkFixes.modernize(),
    'perlFileIO.applyModernized': (uri?: Uri) => bulkFixes.applyPreview(uri),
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
    [SHOW_REASON]: (reason: string) => void window.showInformationMessage(reason.replaceAll('](', '] (')),
  };
  return [
    bulkFixes,
    ...Object.entries(actions).map(([name, action]) => commands.registerCommand(name, action)),
    client.onRequest(SAVE_FILE, ({ uri }: { uri: string }) => save(uri)),
    client.onRequest(
      PICK,
      async ({ titles }: { titles: string[] }) =>
        (await window.showQuickPick(titles, { placeHolder: 'Fix or ignore' })) ?? null,
    ),
    client.onNotification(MODERNIZE, () => void bulkFixes.modernize()),
  ];
}

/** An untitled copy, which can be changed freely. */
async function openSample(extensionUri: Uri): Promise<void> {
  const bytes = await workspace.fs.readFile(Uri.joinPath(extensionUri, 'sample', 'report.pl'));
  const content = new TextDecoder().decode(bytes);
  await window.showTextDocument(await workspace.openTextDocument({ language: 'perl', content }), ViewColumn.Beside);
}

let runs = 0;

async function checkWorkspace(client: BaseLanguageClient): Promise<WorkspaceSummary | undefined> {
  if (!workspace.workspaceFolders?.length) {
    void window.showInformationMessage('Open a folder to check its Perl files.');
    return undefined;
  }
  const workDoneToken = `check-${String(++runs)}`;
  const options = { location: ProgressLocation.Notification, title: 'Checking Perl files', cancellable: true };
  const summary = await window.withProgress(options, async (progress, cancellation) => {
    let shown = 0;
    const listener = client.onProgress(WorkDoneProgress.type, workDoneToken, (step) => {
      if (step.kind !== 'report') return;
      progress.report({ message: step.message, increment: (step.percentage ?? shown) - shown });
      shown = step.percentage ?? shown;
    });
    try {
      const request = { command: CHECK_WORKSPACE, workDoneToken };
      return (await client.sendRequest(ExecuteCommandRequest.type, request, cancellation)) as WorkspaceSummary;
    } finally {
      listener.dispose();
    }
  });
  report(client, summary);
  return summary;
}

function report(client: BaseLanguageClient, { files, findings, skipped, isCancelled }: WorkspaceSummary): void {
  for (const { uri, reason } of skipped) client.outputChannel.appendLine(`Skipped ${uri}: ${reason}`);
  const parts = [
    `Perl files checked${isCancelled ? ' before you cancelled' : ''}: ${String(files)}.`,
    `Errors and warnings: ${String(findings)}.`,
    ...(skipped.length > 0 ? [`Skipped: ${String(skipped.length)}; the log says why.`] : []),
  ];
  if (findings > 0) void commands.executeCommand('workbench.panel.markers.view.focus');
  void window.showInformationMessage(parts.join(' '));
}
