import { commands, languages, Uri, window, workspace } from 'vscode';

const tests = [];
export const test = (name, body) => tests.push({ name, body });

/** What VS Code calls to run a suite. */
export async function run() {
  let failed = 0;
  for (const { name, body } of tests) {
    try {
      await body();
      console.log(`ok ${globalThis.host}: ${name}`);
    } catch (error) {
      failed++;
      console.log(`FAILED ${globalThis.host}: ${name}\n  ${error.message}`);
    }
    while (window.activeTextEditor) await commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  }
  console.log(`${tests.length - failed} passed, ${failed} failed`);
  if (failed > 0) throw new Error(`${failed} failed`);
}

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Tries assertions until they hold, since the editor does nearly everything a moment later. */
export async function eventually(assertions) {
  for (const deadline = Date.now() + 30_000; ;) {
    try {
      return await assertions();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await pause(50);
    }
  }
}

export const uriOf = (name, folder = 0) => Uri.joinPath(workspace.workspaceFolders[folder].uri, name);

export async function write(name, text, folder) {
  await workspace.fs.writeFile(uriOf(name, folder), new TextEncoder().encode(text));
  return uriOf(name, folder);
}

export const read = async (uri) => new TextDecoder().decode(await workspace.fs.readFile(uri));

export async function open(name, text, folder) {
  return (await window.showTextDocument(await write(name, text, folder))).document;
}

export const diagnosticsOf = ({ uri }) => languages.getDiagnostics(uri).filter((it) => it.source === 'perl-file-io');

export const rulesIn = (document) => diagnosticsOf(document).map(({ code }) => code.value);

/** The position just after the first `text`. */
export const after = (document, text) => document.positionAt(document.getText().indexOf(text) + text.length);

export const provide = (feature, { uri }, ...rest) =>
  commands.executeCommand(`vscode.execute${feature}Provider`, uri, ...rest);
