// The view in the Explorer that lists what the active file does to files.
import {
  commands,
  EventEmitter,
  Range,
  ThemeIcon,
  TreeItem,
  TreeItemCollapsibleState,
  window,
  workspace,
  type Disposable,
  type TextDocument,
} from 'vscode';
import { State, type BaseLanguageClient } from 'vscode-languageclient';
import { ACTIONS, GAPS_HEADING, grouped, type Audit, type AuditAction } from '../../server/src/features/audit/report';
import { AUDIT, type AuditAnswer } from '../../server/src/lsp/protocol';

const VIEW = 'perlFileIO.audit';
/** Milliseconds without a key, after which the view follows an edit. */
const DELAY = 400;

const ICONS: Record<AuditAction, string> = {
  delete: 'trash',
  run: 'terminal',
  move: 'arrow-right',
  write: 'edit',
  permit: 'key',
  link: 'link',
  create: 'new-folder',
  open: 'file',
  read: 'eye',
  list: 'list-flat',
  enter: 'folder-opened',
};

export class AuditRow extends TreeItem {
  constructor(
    label: string,
    readonly children: AuditRow[] = [],
  ) {
    // `$(name)` in a label may be drawn as an icon, and a command can well have that.
    super(
      label.replaceAll('$(', '$\u200b('),
      children.length > 0 ? TreeItemCollapsibleState.Expanded : TreeItemCollapsibleState.None,
    );
  }
}

function rowAt({ uri }: TextDocument, line: number, title: string, detail: string): AuditRow {
  const description = [`line ${String(line)}`, detail].filter(Boolean).join(', ');
  const selection = new Range(line - 1, 0, line - 1, 0);
  return Object.assign(new AuditRow(title), {
    description,
    tooltip: `${title}\n${description}`,
    command: { title: 'Go to the line', command: 'vscode.open', arguments: [uri, { selection }] },
  });
}

function rowsOf(document: TextDocument, { effects, unknown }: Audit): AuditRow[] {
  const group = (heading: string, icon: string, rows: AuditRow[]): AuditRow =>
    Object.assign(new AuditRow(heading, rows), {
      id: heading,
      description: String(rows.length),
      iconPath: new ThemeIcon(icon),
    });
  const known = grouped(effects).map(([action, entries]) =>
    group(
      ACTIONS[action],
      ICONS[action],
      entries.flatMap(({ title, detail, effects: same }) =>
        same.map(({ line }) => rowAt(document, line, title, detail)),
      ),
    ),
  );
  const gaps = unknown.map(({ line, reason }) => rowAt(document, line, reason, ''));
  return gaps.length > 0 ? [...known, group(GAPS_HEADING, 'question', gaps)] : known;
}

export class AuditView implements Disposable {
  /** The groups that it shows. */
  rows: AuditRow[] = [];
  private readonly changed = new EventEmitter<undefined>();
  private readonly view = window.createTreeView<AuditRow>(VIEW, {
    treeDataProvider: {
      onDidChangeTreeData: this.changed.event,
      getTreeItem: (row) => row,
      getChildren: (row) => row?.children ?? this.rows,
    },
  });
  private readonly subscriptions: { dispose(): unknown }[];
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly client: BaseLanguageClient) {
    const now = (): void => {
      this.schedule(0);
    };
    this.subscriptions = [
      this.view,
      this.changed,
      this.view.onDidChangeVisibility(now),
      window.onDidChangeActiveTextEditor(now),
      // A change of language opens the document anew.
      workspace.onDidOpenTextDocument(now),
      client.onDidChangeState(now),
      workspace.onDidChangeTextDocument(({ document }) => {
        if (document.languageId === 'perl') this.schedule(DELAY);
      }),
    ];
    now();
  }

  private schedule(delay: number): void {
    clearTimeout(this.timer);
    const timer = setTimeout(() => void this.refresh(() => this.timer === timer), delay);
    this.timer = timer;
  }

  private async refresh(isNewest: () => boolean): Promise<void> {
    const document = window.activeTextEditor?.document;
    const isPerl = document?.languageId === 'perl';
    void commands.executeCommand('setContext', 'perlFileIO.isBesidePerl', isPerl);
    if (!isPerl || !this.view.visible || this.client.state !== State.Running) return;
    const answer = await this.client
      .sendRequest<AuditAnswer>(AUDIT, { uri: document.uri.toString() })
      .catch(() => ({ skipped: 'the server did not answer' }));
    if (!isNewest()) return;
    this.rows = 'skipped' in answer ? [] : rowsOf(document, answer);
    const empty =
      'skipped' in answer
        ? `This file is skipped: ${answer.skipped}.`
        : 'This file works on no file, and runs no command.';
    this.view.message = this.rows.length > 0 ? undefined : empty;
    this.view.description = document.uri.path.slice(document.uri.path.lastIndexOf('/') + 1);
    this.changed.fire(undefined);
  }

  dispose(): void {
    clearTimeout(this.timer);
    for (const subscription of this.subscriptions) subscription.dispose();
  }
}
