// Check the Workspace, whose findings stay until they are cleared: also through a restart of the server.
import { commands, ProgressLocation, window, workspace, type Disposable } from 'vscode';
import { ExecuteCommandRequest, State, WorkDoneProgress, type BaseLanguageClient } from 'vscode-languageclient';
import {
  CHECK_WORKSPACE,
  CLEAR_WORKSPACE,
  PRUNE_BASELINES,
  type WorkspaceSummary,
} from '../../server/src/lsp/protocol';
import { counted, say } from './messages';

export const PRUNE_COMMAND = 'perlFileIO.pruneBaseline';

export class WorkspaceFindings implements Disposable {
  private isWanted = false;
  private runs = 0;
  private readonly listener: { dispose(): void };

  constructor(private readonly client: BaseLanguageClient) {
    this.listener = client.onDidChangeState(({ newState }) => {
      if (newState === State.Running && this.isWanted) this.run(ProgressLocation.Window).catch(() => undefined);
    });
  }

  private want(isWanted: boolean): void {
    this.isWanted = isWanted;
    void commands.executeCommand('setContext', 'perlFileIO.hasWorkspaceFindings', isWanted);
  }

  async check(): Promise<WorkspaceSummary | undefined> {
    if (!workspace.workspaceFolders?.length) {
      say('Open a folder to check its Perl files.');
      return undefined;
    }
    this.want(true);
    const summary = await this.run(ProgressLocation.Notification);
    this.report(summary);
    return summary;
  }

  async clear(): Promise<void> {
    this.want(false);
    await this.client.sendRequest(ExecuteCommandRequest.type, { command: CLEAR_WORKSPACE });
  }

  private async run(location: ProgressLocation): Promise<WorkspaceSummary> {
    const { client } = this;
    const workDoneToken = `check-${String(++this.runs)}`;
    return window.withProgress(
      { location, title: 'Checking Perl files', cancellable: true },
      async (progress, cancellation) => {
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
      },
    );
  }

  private report({ files, findings, skipped, stale, isCancelled }: WorkspaceSummary): void {
    for (const { uri, reason } of skipped) this.client.outputChannel.appendLine(`Skipped ${uri}: ${reason}`);
    const parts = [
      `Perl files checked${isCancelled ? ' before you cancelled' : ''}: ${String(files)}.`,
      `Errors and warnings: ${String(findings)}.`,
      ...(skipped.length > 0 ? [`Skipped: ${String(skipped.length)}; the log says why.`] : []),
    ];
    if (findings > 0) void commands.executeCommand('workbench.panel.markers.view.focus');
    if (!stale) {
      say(parts.join(' '));
      return;
    }
    const message = `${parts.join(' ')} Entries of the baseline that no longer match: ${String(stale)}.`;
    void window
      .showInformationMessage(message, 'Prune the Baseline')
      .then((choice) => choice && commands.executeCommand(PRUNE_COMMAND));
  }

  async prune(): Promise<string> {
    const count = (await this.client.sendRequest(ExecuteCommandRequest.type, { command: PRUNE_BASELINES })) as number;
    return say(
      count > 0
        ? `Pruned ${counted(count, 'entry', 'entries')}.`
        : 'No baseline of this workspace has an entry to prune.',
    );
  }

  dispose(): void {
    this.listener.dispose();
  }
}
