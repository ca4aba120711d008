// The ending `.cgi` makes a file open as Perl, and VS Code ranks that above its `#!` line.
import { Disposable, languages, workspace, type TextDocument } from 'vscode';
import { isForeignCgi } from '../../server/src/common/cgi';

const LANGUAGES: [RegExp, string][] = [
  [/python/, 'python'],
  [/\b(?:ba|da|k|z)?sh\b/, 'shellscript'],
  [/ruby/, 'ruby'],
  [/php/, 'php'],
  [/node/, 'javascript'],
];

/** Gives such a script its own language. It does so once, so that the user can still choose Perl. */
export function handBackForeignCgi(): Disposable {
  const handed = new Set<string>();
  const look = (document: TextDocument): void => {
    const uri = document.uri.toString();
    const { text } = document.lineAt(0);
    if (document.languageId !== 'perl' || handed.has(uri) || !isForeignCgi(document.uri.path, text)) return;
    handed.add(uri);
    void languages.setTextDocumentLanguage(document, LANGUAGES.find(([name]) => name.test(text))?.[1] ?? 'plaintext');
  };
  workspace.textDocuments.forEach(look);
  return Disposable.from(
    workspace.onDidOpenTextDocument(look),
    // A change of language closes a document too, but leaves it in the list.
    workspace.onDidCloseTextDocument(({ uri, isClosed }) => isClosed && handed.delete(uri.toString())),
  );
}
