// Modernize: shows the steps and the difference that they make, and applies those that are ticked.
import {
  commands,
  EventEmitter,
  ProgressLocation,
  Range,
  TabInputTextDiff,
  TreeItem,
  TreeItemCheckboxState,
  Uri,
  window,
  workspace,
  type Disposable,
} from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import { PREVIEW_SCHEME, type PlanRequest } from '../../../server/src/lsp/protocol';
import { counted, say } from '../messages';
import { Session } from './session';
import { rowsOf, type Row } from './tree';

const VIEW = 'perlFileIO.modernizing';

/** The query of a preview is the URI of its file. */
const previewOf = (uri: string): Uri => Uri.from({ scheme: PREVIEW_SCHEME, path: '/modern.pl', query: uri });

export class Modernize implements Disposable {
  private session: Session | undefined;
  private readonly treeChanged = new EventEmitter<void>();
  private readonly previewChanged = new EventEmitter<Uri>();
  private readonly view = window.createTreeView<Row>(VIEW, {
    manageCheckboxStateManually: true,
    treeDataProvider: {
      onDidChangeTreeData: this.treeChanged.event,
      getTreeItem: (row) => Object.assign(new TreeItem(''), row),
      getChildren: (row) => row?.children ?? (row ? [] : this.rows()),
    },
  });
  private readonly subscriptions = [
    this.view,
    this.treeChanged,
    this.previewChanged,
    workspace.registerTextDocumentContentProvider(PREVIEW_SCHEME, {
      onDidChange: this.previewChanged.event,
      provideTextDocumentContent: ({ query }) => this.textAfter(query),
    }),
    this.view.onDidChangeCheckboxState(({ items }) => {
      for (const [row, state] of items) void this.choose(row, state === TreeItemCheckboxState.Checked);
    }),
  ];

  constructor(private readonly client: BaseLanguageClient) {}

  rows(): Row[] {
    return this.session ? rowsOf(this.session) : [];
  }

  async choose({ steps }: Row, isWanted: boolean): Promise<void> {
    await this.session?.choose(steps.map(([uri, step]) => [uri, step, isWanted]));
  }

  private async textAfter(uri: string): Promise<string> {
    const plan = this.session?.plans.get(uri);
    return !plan || plan.steps.length > 0
      ? (plan?.after ?? '')
      : (await workspace.openTextDocument(Uri.parse(uri))).getText();
  }

  /** Each command gives the message that it showed. */
  async startInFile(): Promise<string> {
    const active = window.activeTextEditor?.document;
    if (active?.uri.scheme === PREVIEW_SCHEME) return this.start({ files: [active.uri.query] });
    return active?.languageId === 'perl'
      ? this.start({ files: [active.uri.toString()] })
      : say('Open a Perl file first.');
  }

  async startInFolders(folders = workspace.workspaceFolders?.map(({ uri }) => uri) ?? []): Promise<string> {
    return folders.length > 0 ? this.start({ folders: folders.map(String) }) : say('Open a folder first.');
  }

  private async start(request: PlanRequest): Promise<string> {
    const session = new Session(this.client);
    const location = request.folders ? ProgressLocation.Notification : ProgressLocation.Window;
    const isCancelled = await window.withProgress(
      { location, title: 'Looking for old file I/O', cancellable: true },
      async (_, token) => {
        await session.start(request, token).catch((error: unknown) => {
          if (token.isCancellationRequested) return;
          session.dispose();
          throw error;
        });
        return token.isCancellationRequested;
      },
    );
    const plans = [...session.plans.values()];
    const skipped = request.files && plans[0]?.skipped;
    if (isCancelled || plans.length === 0 || skipped) {
      session.dispose();
      return say(
        skipped
          ? `This file is skipped: ${skipped}.`
          : isCancelled
            ? 'Nothing was changed.'
            : 'There is nothing to modernize.',
      );
    }
    await this.end();
    this.session = session;
    session.onDidChange(() => {
      this.refresh();
    });
    this.refresh();
    await commands.executeCommand('setContext', VIEW, true);
    await commands.executeCommand(`${VIEW}.focus`);
    const first = plans.find(({ steps }) => steps.length > 0);
    if (first) await this.show(first.uri, first.steps[0]?.line ?? 0, false);
    return this.summary();
  }

  private summary(): string {
    const plans = [...(this.session?.plans.values() ?? [])];
    const made = this.session?.madeSteps ?? [];
    const failing = made.filter(({ effect }) => effect === 'failing').length;
    const files = counted(plans.filter(({ edits }) => edits.length > 0).length, 'file', 'files');
    const stops = failing > 0 ? ` ${counted(failing, 'adds', 'add')} a way to fail.` : '';
    return `${counted(made.length, 'change', 'changes')} in ${files}.${stops} Untick what you do not want, then choose Apply.`;
  }

  private refresh(): void {
    this.view.message = this.summary();
    this.treeChanged.fire();
    for (const { uri } of workspace.textDocuments) if (uri.scheme === PREVIEW_SCHEME) this.previewChanged.fire(uri);
  }

  async show(uri: string, line: number, preserveFocus = true): Promise<void> {
    const file = Uri.parse(uri);
    const options = { preview: true, preserveFocus, selection: new Range(line, 0, line, 0) };
    if (!this.session?.plans.get(uri)?.steps.length) await window.showTextDocument(file, options);
    else
      await commands.executeCommand(
        'vscode.diff',
        file,
        previewOf(uri),
        `${file.path.replace(/.*\//, '')} ↔ modernized`,
        options,
      );
  }

  async apply(): Promise<string> {
    const { session } = this;
    if (!session) return say('There is nothing to apply. Run Modernize first.');
    const edit = await session.edit();
    if (!edit) return say('A file has changed on disk, so nothing was applied. The changes are shown anew.');
    const stepCount = session.madeSteps.length;
    if (stepCount === 0) return say('No change is ticked.');
    const left = [...session.plans.values()].flatMap((plan) => plan.left).length;
    if (!(await workspace.applyEdit(edit, { isRefactoring: edit.size > 1 })))
      return say('Nothing was applied: a file has changed, or is read-only.');
    await this.end();
    const where = edit.size > 1 ? ` in ${String(edit.size)} files` : '';
    return say(
      `Applied ${counted(stepCount, 'fix', 'fixes')}${where}.${left > 0 ? ` ${counted(left, 'finding has', 'findings have')} no automatic fix.` : ''}`,
    );
  }

  /** Closes the previews and the view. */
  async end(): Promise<void> {
    this.session?.dispose();
    this.session = undefined;
    for (const tab of window.tabGroups.all.flatMap(({ tabs }) => tabs)) {
      const { input } = tab;
      if (!(input instanceof TabInputTextDiff) || input.modified.scheme !== PREVIEW_SCHEME) continue;
      // While the file has a tab of its own, to close the preview asks nothing and keeps what is not saved.
      await window.showTextDocument(input.original, { preview: false, viewColumn: tab.group.viewColumn });
    }
    const isPreview = ({ input }: { input: unknown }): boolean =>
      input instanceof TabInputTextDiff && input.modified.scheme === PREVIEW_SCHEME;
    await window.tabGroups.close(window.tabGroups.all.flatMap(({ tabs }) => tabs.filter(isPreview)));
    // Left open, the panel would fall back on the terminal, and start a shell.
    if (this.view.visible) await commands.executeCommand('workbench.action.closePanel');
    await commands.executeCommand('setContext', VIEW, false);
  }

  dispose(): void {
    this.session?.dispose();
    for (const subscription of this.subscriptions) subscription.dispose();
  }
}
