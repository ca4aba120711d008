import { StatusBarAlignment, ThemeColor, window, workspace, type Disposable } from 'vscode';
import { State, type BaseLanguageClient } from 'vscode-languageclient';
import { STATUS, type FileStatus } from '../../server/src/lsp/protocol';

/** Shows, beside a Perl file, that the server runs, or why the file is not checked. */
export class Status implements Disposable {
  private readonly item = window.createStatusBarItem('perlFileIO.status', StatusBarAlignment.Right);
  private readonly skipped = new Map<string, string | undefined>();
  private readonly subscriptions: { dispose(): unknown }[];

  constructor(private readonly client: BaseLanguageClient) {
    this.item.name = 'Perl File I/O';
    this.subscriptions = [
      this.item,
      client.onDidChangeState(this.update),
      window.onDidChangeActiveTextEditor(this.update),
      workspace.onDidOpenTextDocument(this.update),
      workspace.onDidCloseTextDocument(({ uri }) => this.skipped.delete(uri.toString())),
      client.onNotification(STATUS, ({ uri, skipped }: FileStatus) => {
        this.skipped.set(uri, skipped);
        this.update();
      }),
    ];
    this.update();
  }

  describe(): { text: string; tooltip: string } {
    const { state } = this.client;
    const reason = this.skipped.get(window.activeTextEditor?.document.uri.toString() ?? '');
    if (state === State.Starting) return { text: '$(loading~spin) File I/O', tooltip: 'Perl File I/O is starting.' };
    if (state !== State.Running) {
      return {
        text: '$(error) File I/O: stopped',
        tooltip: 'The Perl File I/O server has stopped. Click to restart it.',
      };
    }
    return reason
      ? { text: '$(circle-slash) File I/O: skipped', tooltip: `Perl File I/O skips this file: ${reason}.` }
      : { text: '$(check) File I/O', tooltip: 'Perl File I/O is running. Click for its log.' };
  }

  private readonly update = (): void => {
    const { item } = this;
    const isStopped = this.client.state !== State.Running && this.client.state !== State.Starting;
    Object.assign(item, this.describe());
    item.command = isStopped ? 'perlFileIO.restart' : 'perlFileIO.showLog';
    item.backgroundColor = isStopped ? new ThemeColor('statusBarItem.errorBackground') : undefined;
    if (window.activeTextEditor?.document.languageId === 'perl') item.show();
    else item.hide();
  };

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }
}
