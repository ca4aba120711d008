// Turning a rule off in the configuration file.
import { LSPErrorCodes, ResponseError, type CodeAction, type WorkspaceEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { CONFIG_NAME, turnOff } from '../project/configFile';
import type { Config } from '../project/configs';
import { decode, encode } from '../project/encoding';
import { childOf, leadsOut, parentOf, pathBelow, reasonOf } from '../project/files';
import { RULES } from '../rules/catalogue';
import { applyEdits } from '../rules/editing/edits';
import type { Rule } from '../rules/rule';
import { toTextEdits, toWorkspaceEdit } from './convert';
import { isOnDisk } from './locations';
import { IGNORE_IN_PROJECT, IS_DIRTY, SAVE_FILE } from './protocol';
import { Workspace } from './workspace';

interface Plan {
  location: string;
  config: Config;
  /** Nothing where the server writes the file itself. */
  edit: WorkspaceEdit | undefined;
}

/** Nothing where it cannot be done. */
async function planFor(workspace: Workspace, documentUri: string, ruleId: string): Promise<Plan | undefined> {
  const { client, options, host } = workspace;
  const { config, place } = await workspace.environmentOf(documentUri);
  const location = config.location ?? (place && childOf(place.root, CONFIG_NAME));
  const isUnread = config.text === '' && config.problems.length > 0;
  const edits = isUnread ? undefined : turnOff(config.text, ruleId);
  if (!location || !edits || (await leadsOut(workspace.files, parentOf(location) ?? location, location)))
    return undefined;
  const open = config.location === undefined ? undefined : workspace.openAt(location);
  // An edit of a closed file would be left in a buffer that nobody sees, and the next edit would not fit it.
  if (!open && (options.isOwnClient ?? (host && isOnDisk(location)))) return { location, config, edit: undefined };
  if (!open) return undefined;
  const textEdits = toTextEdits(TextDocument.create(open.uri, 'json', 0, config.text), edits);
  return { location, config, edit: toWorkspaceEdit(client, open.uri, open.version, textEdits) };
}

export async function offerToTurnOff(
  workspace: Workspace,
  documentUri: string,
  { id }: Rule,
): Promise<Pick<CodeAction, 'edit' | 'command'> | undefined> {
  const plan = await planFor(workspace, documentUri, id);
  if (plan?.edit && !workspace.client.capabilities.workspace?.applyEdit) return { edit: plan.edit };
  return plan && { command: { title: 'Ignore', command: IGNORE_IN_PROJECT, arguments: [documentUri, id] } };
}

export async function turnRuleOff(workspace: Workspace, [documentUri, ruleId]: unknown[]): Promise<void> {
  try {
    if (typeof documentUri !== 'string' || !workspace.documents.get(documentUri))
      throw new Error('the document is not open');
    if (typeof ruleId !== 'string' || !RULES.has(ruleId)) throw new Error('there is no such rule');
    workspace.forgetSettings();
    const plan = await planFor(workspace, documentUri, ruleId);
    if (!plan) throw new Error(`${CONFIG_NAME} is not valid, or cannot be reached`);
    const { location, config, edit } = plan;
    const uri = workspace.openAt(location)?.uri;
    const canSave = edit !== undefined && workspace.options.isOwnClient === true;
    // To save the file would save the user's own edits too.
    const isDirty = canSave && (await workspace.connection.sendRequest<boolean>(IS_DIRTY, { uri }));
    if (edit) await workspace.apply(edit);
    else await writeWithout(workspace, location, config.location !== undefined, ruleId);
    if (canSave && !isDirty) await workspace.connection.sendRequest(SAVE_FILE, { uri });
    const root = workspace.rootOf(documentUri);
    const name = (root && pathBelow(root, location)) ?? location;
    workspace.tell(
      `Turned ${ruleId} off in ${config.location ? '' : 'a new '}${name}.${isDirty ? ' It has other edits too, so it was not saved.' : ''}`,
    );
    workspace.onSettingsChange();
  } catch (error) {
    throw new ResponseError(LSPErrorCodes.RequestFailed, `Cannot turn the rule off: ${reasonOf(error)}.`);
  }
}

async function writeWithout(workspace: Workspace, location: string, exists: boolean, ruleId: string): Promise<void> {
  const before = exists ? await workspace.files.read(location) : undefined;
  const decoded = decode(before ?? new Uint8Array());
  const edits = turnOff(decoded.text, ruleId);
  if (!edits) throw new Error(`${CONFIG_NAME} is not valid`);
  const after = encode({ ...decoded, text: applyEdits(decoded.text, edits) });
  await workspace.write(location, before, after);
}
