// Types into a real editor that has its default settings.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openPage } from '../../scripts/lib/browser.mjs';
import { editorUrl, installExtension, startCodeServer, writeSettings } from '../../scripts/lib/code-server.mjs';

export const LIST = '.suggest-widget.visible';

// A line break is Enter, ⇥ is Tab on the list of completions, → is a plain Tab, and ↓ steps over a closing brace.
const NAMED_KEYS = { '\n': ['Enter'], '⇥': ['Tab'], '→': ['Tab'], '↓': ['ArrowDown', 'End'], '←': ['ArrowLeft'] };

export async function press(page, script) {
  // Whether the editor closes a brace by itself depends on how busy it is. Typed over, the result is the same.
  const keys = script.replaceAll('{\n', '{}←\n');
  for (const [i, key] of [...keys].entries()) {
    if (key === '⇥') await page.waitForSelector(`${LIST} .monaco-list-row`);
    // A person is slow enough for any list to open before Enter or Tab, and looks at it while starting a word.
    if ('\n⇥→'.includes(key) || /^\w{1,4}⇥/.test(keys.slice(i))) await page.waitForTimeout(300);
    for (const name of NAMED_KEYS[key] ?? []) await page.keyboard.press(name);
    if (!NAMED_KEYS[key]) await page.keyboard.type(key, { delay: 40 });
  }
}

/** A provider of completions that registers while a list is open makes the editor list every word, and Enter take one. */
async function waitForProviders(page) {
  await command(page, 'Developer: Show Running Extensions');
  await page.waitForSelector('.runtime-extensions-editor .extension:has-text("Emmet"):has-text("Activation: ")');
  await page.click('.tab.active .codicon-close');
  await page.click('.view-lines');
}

/** The editor has races of its own on a busy machine. A fault of the extension shows both times. */
export async function withSecondTry(attempt) {
  try {
    await attempt('first');
  } catch (error) {
    console.log(`keys: trying again after: ${error.message}`);
    await attempt('second');
  }
}

export async function withEditor(profile, vsix, use) {
  const folder = join(profile, 'work');
  const file = join(folder, 'script.pl');
  mkdirSync(folder, { recursive: true });
  writeFileSync(file, '');
  if (vsix) installExtension(profile, vsix);
  writeSettings(profile, { 'files.autoSave': 'off' });
  const { host, stop } = await startCodeServer(profile);
  const { page, close } = await openPage();
  /** The text that some keys make of an empty file. */
  const typed = async (keys) => {
    for (const key of ['Escape', 'Control+a', 'Delete']) await page.keyboard.press(key);
    await press(page, keys);
    for (const key of ['Escape', 'Control+s']) await page.keyboard.press(key);
    await page.waitForSelector('.tab.active:not(.dirty)');
    return readFileSync(file, 'utf8');
  };
  try {
    await page.goto(editorUrl(host, { folder }, { openFile: file }));
    await page.click('.view-lines', { timeout: 60_000 });
    if (vsix) await page.waitForSelector('[id$="perlFileIO.status"] .codicon-check', { timeout: 60_000 });
    await waitForProviders(page);
    return await use(typed, page, folder);
  } catch (error) {
    await photograph(page, 'failure');
    throw error;
  } finally {
    await close();
    stop();
  }
}

export async function command(page, title) {
  await page.keyboard.press('F1');
  // From a preview the key takes a while to reach the editor.
  await page.waitForSelector('.quick-input-box input:focus');
  await page.keyboard.type(title);
  await page.waitForSelector(`.quick-input-list .monaco-list-row.focused:has-text(${JSON.stringify(title)})`);
  await page.keyboard.press('Enter');
}

/** Keeps a picture, if SCREENSHOTS names a folder for them. */
export async function photograph(page, name) {
  const folder = process.env.SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`), animations: 'disabled' });
}
