import { languages, type Disposable } from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import { LINKS_CHANGED } from '../../server/src/lsp/protocol';

/** VS Code asks for the links of a document again only after an edit, or when a provider comes or goes. */
export function followLinks(client: BaseLanguageClient): Disposable {
  return client.onNotification(LINKS_CHANGED, () => {
    languages.registerDocumentLinkProvider('perl', { provideDocumentLinks: () => [] }).dispose();
  });
}
