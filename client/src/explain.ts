// Explains Perl's messages: from a link in the terminal, a selection, or what the user pastes.
import { commands, env, EventEmitter, TerminalLink, Uri, window, workspace, type Terminal } from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import { EXPLAIN_MESSAGE, type ExplainRequest } from '../../server/src/lsp/protocol';
import { messagesIn, UNKNOWN_MESSAGE, whereaboutsIn } from '../../server/src/reference/messages';
import { say } from './messages';

const PAGE = Uri.from({ scheme: 'perl-file-io-message', path: '/Message.md' });

class MessageLink extends TerminalLink {
  constructor(
    start: number,
    end: number,
    readonly request: ExplainRequest,
  ) {
    super(start, end - start, 'Explain this message');
  }
}

/** Only newer editors tell where the shell is. */
function folderOf(terminal: Terminal | undefined): string | undefined {
  const { shellIntegration } = (terminal ?? {}) as { shellIntegration?: { cwd?: Uri } };
  return shellIntegration?.cwd?.toString();
}

/** The link ends before the name of the file, which has the editor's own. Output of other programs gets none. */
function linksIn(line: string, terminal: Terminal): MessageLink[] {
  const index = whereaboutsIn(line)?.index;
  if (!index || messagesIn(line).length === 0) return [];
  const request = { output: line, folder: folderOf(terminal) };
  // The script's own message may quote a path before its reason, and that has a link too.
  const [first] = messagesIn(line);
  const start = /[\\/]|\.\w/.test(line.slice(0, index)) ? (first?.pattern.exec(line)?.index ?? 0) : 0;
  return [new MessageLink(start < index ? start : 0, index, request)];
}

export function explainMessages(client: BaseLanguageClient): { dispose(): unknown }[] {
  let page = '';
  const changed = new EventEmitter<Uri>();
  const explain = async (request: ExplainRequest): Promise<string> => {
    const markdown = await client.sendRequest<string | null>(EXPLAIN_MESSAGE, request);
    if (markdown === null) return say(UNKNOWN_MESSAGE);
    page = markdown;
    changed.fire(PAGE);
    await commands
      .executeCommand('markdown.showPreviewToSide', PAGE)
      .then(undefined, () => window.showTextDocument(PAGE));
    return markdown;
  };
  const explainChosen = async (given?: unknown): Promise<string | undefined> => {
    const editor = window.activeTextEditor;
    const selected = editor?.document.getText(editor.selection) ?? '';
    const output =
      typeof given === 'string'
        ? given
        : messagesIn(selected).length > 0
          ? selected
          : await window.showInputBox({
              title: "Explain One of Perl's Messages",
              prompt: 'Paste the message.',
              placeHolder: 'readline() on closed filehandle $in at report.pl line 5.',
            });
    return output ? explain({ output, folder: folderOf(window.activeTerminal) }) : undefined;
  };
  return [
    changed,
    workspace.registerTextDocumentContentProvider(PAGE.scheme, {
      onDidChange: changed.event,
      provideTextDocumentContent: () => page,
    }),
    commands.registerCommand('perlFileIO.explainMessage', explainChosen),
    commands.registerCommand('perlFileIO.explainTerminalSelection', async () =>
      explainChosen(await terminalSelection()),
    ),
    window.registerTerminalLinkProvider({
      provideTerminalLinks: ({ line, terminal }) => linksIn(line, terminal),
      handleTerminalLink: ({ request }: MessageLink) => void explain(request),
    }),
  ];
}

/** An extension can get at it only through the clipboard. */
async function terminalSelection(): Promise<string> {
  const before = await env.clipboard.readText();
  await commands.executeCommand('workbench.action.terminal.copySelection');
  const selected = await env.clipboard.readText();
  await env.clipboard.writeText(before);
  return selected;
}
