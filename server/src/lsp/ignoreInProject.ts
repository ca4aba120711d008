// Turning a rule off in the configuration file.
import { LSPErrorCodes, ResponseError, type CodeAction } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { CONFIG_NAME, turnOff } from '../project/configFile';
import type { Config } from '../project/configs';
import { decode, encode } from '../project/encoding';
import { childOf, reasonOf } from '../project/files';
import { RULES } from '../rules/catalogue';
import { applyEdits } from '../rules/editing/edits';
import type { Rule } from '../rules/rule';
import { toTextEdits } from './convert';
import { isOnDisk, uriOf } from './locations';
import { IGNORE_IN_PROJECT, SAVE_FILE } from './protocol';
import type { Workspace } from './workspace';

function locationFor(workspace: Workspace, documentUri: string, config: Config): string | undefined {
  const root = workspace.rootOf(documentUri) ?? workspace.folderOf(documentUri);
  return config.location ?? (root && childOf(root, CONFIG_NAME));
}

export async function offerToTurnOff(
  workspace: Workspace,
  documentUri: string,
  rule: Rule,
): Promise<Pick<CodeAction, 'edit' | 'command'> | undefined> {
  const { config } = await workspace.environmentOf(documentUri);
  const location = locationFor(workspace, documentUri, config);
  const isUnread = config.text === '' && config.problems.length > 0;
  const edits = isUnread ? undefined : turnOff(config.text, rule.id);
  if (!location || !edits) return undefined;
  const open = workspace.openAt(location);
  const { isOwnClient } = workspace.options;
  // Another editor would leave the edit in a buffer that the server does not see, and the next edit would not fit it.
  if (!isOwnClient && !open && workspace.host && isOnDisk(location))
    return { command: { title: 'Ignore', command: IGNORE_IN_PROJECT, arguments: [documentUri, rule.id] } };
  const uri = open?.uri ?? uriOf(location);
  const textEdits = toTextEdits(TextDocument.create(uri, 'json', 0, config.text), edits);
  const command = isOwnClient ? { title: 'Save', command: SAVE_FILE, arguments: [uri] } : undefined;
  if (config.location) return { edit: { changes: { [uri]: textEdits } }, command };
  if (!workspace.client.capabilities.workspace?.workspaceEdit?.resourceOperations?.includes('create')) return undefined;
  const fill = { textDocument: { uri, version: null }, edits: textEdits };
  return { edit: { documentChanges: [{ kind: 'create', uri }, fill] }, command };
}

export async function turnOffOnDisk(workspace: Workspace, [documentUri, ruleId]: unknown[]): Promise<void> {
  try {
    const { host, files } = workspace;
    if (!host || typeof documentUri !== 'string' || !workspace.documents.get(documentUri))
      throw new Error('the document is not open');
    if (typeof ruleId !== 'string' || !RULES.has(ruleId)) throw new Error('there is no such rule');
    workspace.forgetSettings();
    const { config } = await workspace.environmentOf(documentUri);
    const location = locationFor(workspace, documentUri, config);
    const bytes = config.location ? await files.read(config.location) : undefined;
    const decoded = decode(bytes ?? new Uint8Array());
    const edits = turnOff(decoded.text, ruleId);
    if (!location || !edits) throw new Error(`${CONFIG_NAME} is not valid`);
    host.replaceFile(location, bytes, encode({ ...decoded, text: applyEdits(decoded.text, edits) }));
  } catch (error) {
    throw new ResponseError(LSPErrorCodes.RequestFailed, `Cannot turn the rule off: ${reasonOf(error)}.`);
  }
}
