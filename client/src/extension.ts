import { commands, Uri, window, workspace, type ExtensionContext } from 'vscode';
import type { BaseLanguageClient, LanguageClientOptions } from 'vscode-languageclient';
import type { InitializationOptions } from '../../server/src/lsp/protocol';
import { AuditView } from './audit';
import { registerCommands } from './commands';
import { explainMessages } from './explain';
import { serveFiles } from './files';
import { handBackForeignCgi } from './foreignCgi';
import { followLinks } from './links';
import { Modernize } from './modernize/modernize';
import { withVisibleReason } from './reasons';
import { offerSnippetsAmongWords } from './snippets';
import { Status } from './status';
import { keepWordCompletion } from './words';

export interface Api {
  /** What the status item says. */
  status(): { text: string; tooltip: string };
  /** The rows of Modernize's view, and their ticks. */
  modernize: Pick<Modernize, 'rows' | 'choose'>;
  audit: Pick<AuditView, 'rows'>;
}

let client: BaseLanguageClient | undefined;

export async function startExtension(
  context: ExtensionContext,
  createClient: (id: string, name: string, options: LanguageClientOptions) => BaseLanguageClient,
): Promise<Api> {
  const initializationOptions: InitializationOptions = {
    isOwnClient: true,
    ruleDocs: Uri.joinPath(context.extensionUri, 'docs', 'rules').toString(),
  };
  // A log that the library makes is thrown away at each restart.
  const outputChannel = window.createOutputChannel('Perl File I/O', { log: true });
  client = createClient('perlFileIO', 'Perl File I/O', {
    documentSelector: [{ language: 'perl' }, { pattern: '**/perl-file-io.json' }],
    initializationOptions,
    outputChannel,
    middleware: {
      provideCompletionItem: keepWordCompletion,
      provideCodeActions: async (document, range, actionContext, token, next) =>
        (await next(document, range, actionContext, token))?.map(withVisibleReason),
    },
  });
  void commands.executeCommand('setContext', 'perlFileIO.isActive', true);
  const status = new Status(client);
  const modernize = new Modernize(client);
  const audit = new AuditView(client);
  context.subscriptions.push(
    audit,
    ...explainMessages(client),
    outputChannel,
    status,
    modernize,
    followLinks(client),
    handBackForeignCgi(),
    offerSnippetsAmongWords(client),
    ...serveFiles(client, workspace.fs),
    ...registerCommands(client, modernize, context.extensionUri),
  );
  // A server that does not start shows in the status item, and the commands that restart it must still be there.
  await client.start().catch(() => undefined);
  return { status: () => status.describe(), modernize, audit };
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
