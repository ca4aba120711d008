import { window, workspace, WorkspaceEdit } from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import { BULK_FIX, type BulkFixAnswer, type BulkFixRequest } from '../../server/src/lsp/protocol';
import { counted, say } from './messages';

/** Applies the safe fixes of the active file, and gives the message that it showed. */
export async function fixAll(client: BaseLanguageClient): Promise<string> {
  const document = window.activeTextEditor?.document;
  if (document?.languageId !== 'perl') return say('Open a Perl file first.');
  const request: BulkFixRequest = { uri: client.code2ProtocolConverter.asUri(document.uri), kind: 'safe' };
  const answer = await client.sendRequest<BulkFixAnswer>(BULK_FIX, request);
  if ('skipped' in answer) return say(`This file is skipped: ${answer.skipped}.`);
  const left =
    answer.left === 0 ? '' : ` ${counted(answer.left, 'error or warning is', 'errors and warnings are')} left.`;
  if (answer.count === 0) return say(`There is nothing to fix safely.${left}`);
  const edit = new WorkspaceEdit();
  edit.set(document.uri, await client.protocol2CodeConverter.asTextEdits(answer.edits));
  const isApplied = !document.isClosed && document.version === answer.version && (await workspace.applyEdit(edit));
  return say(
    isApplied
      ? `Applied ${counted(answer.count, 'safe fix', 'safe fixes')}.${left}`
      : 'Nothing was applied: the file has changed, or is read-only.',
  );
}
