// Fix All and Modernize: the commands that change a whole file, and say what they did.
import {
  commands,
  TabInputTextDiff,
  Uri,
  window,
  workspace,
  WorkspaceEdit,
  type Disposable,
  type TextDocument,
} from 'vscode';
import type { BaseLanguageClient, TextEdit } from 'vscode-languageclient';
import { BULK_FIX, PREVIEW_SCHEME, type BulkFixAnswer, type BulkFixRequest } from '../../server/src/lsp/protocol';

type Fixes = Exclude<BulkFixAnswer, { skipped: string }>;

const counted = (count: number, one: string, many: string): string => `${String(count)} ${count === 1 ? one : many}`;

function whatIsLeft({ left }: Fixes): string {
  return left === 0 ? '' : ` ${counted(left, 'error or warning is', 'errors and warnings are')} left.`;
}

function say(message: string): string {
  void window.showInformationMessage(message);
  return message;
}

export class BulkFixes implements Disposable {
  /** By the URI of the text that is shown. */
  private readonly previews = new Map<string, { document: TextDocument; fixes: Fixes; text: string }>();
  private previewCount = 0;
  private readonly provider = workspace.registerTextDocumentContentProvider(PREVIEW_SCHEME, {
    provideTextDocumentContent: (uri) => this.previews.get(uri.toString())?.text ?? '',
  });

  constructor(private readonly client: BaseLanguageClient) {}

  /** Each command gives the message that it showed. */
  fixAll(): Promise<string> {
    return this.withFixes('safe', async (document, fixes) => {
      if (fixes.count === 0) return say(`There is nothing to fix safely.${whatIsLeft(fixes)}`);
      return this.apply(document, fixes, counted(fixes.count, 'safe fix', 'safe fixes'));
    });
  }

  modernize(): Promise<string> {
    return this.withFixes('modern', async (document, fixes) => {
      if (fixes.count === 0) return say('There is nothing to modernize.');
      await this.closePreviews();
      const preview = Uri.from({ scheme: PREVIEW_SCHEME, path: `/${String(++this.previewCount)}/modern.pl` });
      this.previews.set(preview.toString(), { document, fixes, text: this.textAfter(document, fixes.edits) });
      const name = document.uri.path.replace(/.*\//, '');
      await commands.executeCommand('vscode.diff', document.uri, preview, `${name} ↔ modernized`, { preview: false });
      const message = `Modernizing makes ${counted(fixes.count, 'fix', 'fixes')}. Checked opens stop the script when they fail.`;
      void window.showInformationMessage(message, 'Apply', 'Discard').then(async (choice) => {
        if (choice === 'Apply') await this.applyPreview(preview);
        else if (choice && this.previews.has(preview.toString())) await this.closePreviews();
      });
      return message;
    });
  }

  async applyPreview(uri?: Uri): Promise<string | undefined> {
    const shown = uri?.scheme === PREVIEW_SCHEME ? this.previews.get(uri.toString()) : [...this.previews.values()][0];
    if (!shown) return undefined;
    const { document, fixes } = shown;
    // While the file is shown beside the preview, closing that asks nothing and keeps the document open.
    if (!document.isClosed) await window.showTextDocument(document, { preview: false });
    await this.closePreviews();
    return this.apply(document, fixes, counted(fixes.count, 'fix', 'fixes'));
  }

  private async closePreviews(): Promise<void> {
    this.previews.clear();
    const tabs = window.tabGroups.all.flatMap((group) => group.tabs);
    await window.tabGroups.close(
      tabs.filter(({ input }) => input instanceof TabInputTextDiff && input.modified.scheme === PREVIEW_SCHEME),
    );
  }

  private async withFixes(
    kind: BulkFixRequest['kind'],
    use: (document: TextDocument, fixes: Fixes) => Promise<string>,
  ): Promise<string> {
    const active = window.activeTextEditor?.document;
    const document = this.previews.get(active?.uri.toString() ?? '')?.document ?? active;
    if (document?.languageId !== 'perl') return say('Open a Perl file first.');
    const request: BulkFixRequest = { uri: this.client.code2ProtocolConverter.asUri(document.uri), kind };
    const answer = await this.client.sendRequest<BulkFixAnswer>(BULK_FIX, request);
    return 'skipped' in answer ? say(`This file is skipped: ${answer.skipped}.`) : use(document, answer);
  }

  private textAfter(document: TextDocument, edits: TextEdit[]): string {
    const text = document.getText();
    let [result, done] = ['', 0];
    for (const { range, newText } of edits) {
      const { start, end } = this.client.protocol2CodeConverter.asRange(range);
      result += text.slice(done, document.offsetAt(start)) + newText;
      done = document.offsetAt(end);
    }
    return result + text.slice(done);
  }

  private async apply(document: TextDocument, fixes: Fixes, what: string): Promise<string> {
    const edit = new WorkspaceEdit();
    edit.set(document.uri, await this.client.protocol2CodeConverter.asTextEdits(fixes.edits));
    const isApplied = !document.isClosed && document.version === fixes.version && (await workspace.applyEdit(edit));
    return say(
      isApplied
        ? `Applied ${what}.${whatIsLeft(fixes)}`
        : 'Nothing was applied: the file has changed, or is read-only.',
    );
  }

  dispose(): void {
    this.provider.dispose();
  }
}
