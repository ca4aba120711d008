// VS Code asks a provider for completions only when a list opens, and asks for the words of the file only if the
// server has nothing. So a list that opened on the `o` of `open` would never get the snippets. A provider for every
// language is asked together with the words, and again at each key if its list is incomplete.
import { CompletionItem, CompletionItemKind, CompletionList, languages, type Disposable } from 'vscode';
import { CompletionRequest, type BaseLanguageClient } from 'vscode-languageclient';

/** An empty list is not asked again, so it has an item that no word matches. */
const PLACEHOLDER = new CompletionItem(' ', CompletionItemKind.Text);

export function offerSnippetsAmongWords(client: BaseLanguageClient): Disposable {
  return languages.registerCompletionItemProvider('*', {
    async provideCompletionItems(document, position, token, context) {
      const feature = document.languageId === 'perl' ? client.getFeature(CompletionRequest.method) : undefined;
      const answer = await feature?.getProvider(document)?.provideCompletionItems(document, position, token, context);
      if (!answer || Array.isArray(answer) || !answer.isIncomplete) return undefined;
      const snippets = answer.items.filter(({ kind }) => kind === CompletionItemKind.Snippet);
      return new CompletionList(snippets.length > 0 ? snippets : [PLACEHOLDER], true);
    },
  });
}
