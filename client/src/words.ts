// A list that a character such as `$` opens asks the server alone. While that has not answered, the letters that follow
// open no list of their own, so an empty answer that comes late would cost the words of the file.
import { commands, window, workspace, type TextDocument } from 'vscode';
import type { CompletionMiddleware } from 'vscode-languageclient';

/** Whether the editor would have opened a list by itself for what stands before the cursor. */
function isAfterWordOfCode(document: TextDocument): boolean {
  const editor = window.activeTextEditor;
  const setting = workspace
    .getConfiguration('editor', document)
    .get<boolean | { other?: string | boolean }>('quickSuggestions');
  const isOn = typeof setting === 'object' ? (setting.other ?? true) : setting;
  if (editor?.document !== document || (isOn !== true && isOn !== 'on')) return false;
  const { line, character } = editor.selection.active;
  const code = document
    .lineAt(line)
    .text.slice(0, character)
    .replace(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\$#/g, ' ');
  return !/["'#]/.test(code) && /[a-z_]\w*$/i.test(code.slice(-80));
}

export const keepWordCompletion: NonNullable<CompletionMiddleware['provideCompletionItem']> = async (
  document,
  position,
  context,
  token,
  next,
) => {
  const { version } = document;
  const answer = await next(document, position, context, token);
  const isEmpty = (Array.isArray(answer) ? answer : (answer?.items ?? [])).length === 0;
  const isLate =
    context.triggerCharacter !== undefined && document.version !== version && !token.isCancellationRequested;
  if (isEmpty && isLate && isAfterWordOfCode(document))
    void commands.executeCommand('editor.action.triggerSuggest', { auto: true });
  return answer;
};
