// Runs the suite in a real VS Code with the .vsix installed: a downloaded one, or code-server with --code-server.
import { runTests, runVSCodeCommand } from '@vscode/test-electron';
import { buildSync } from 'esbuild';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openPage } from '../../scripts/lib/browser.mjs';
import { editorUrl, installCodeServer, installExtension, startCodeServer } from '../../scripts/lib/code-server.mjs';
import { writeSettings } from '../../scripts/lib/code-server.mjs';
import { packageExtension } from '../../scripts/lib/package.mjs';
import { root } from '../../scripts/lib/run.mjs';
import { testKeys } from './keys.mjs';
import { testScenes } from './scenes.mjs';
import { loadInBrowser } from './web.mjs';

const home = realpathSync(mkdtempSync(join(tmpdir(), 'perl-file-io-')));
const TIMEOUT = 600_000;

/** A profile, a workspace of two folders, and the suite bundled for one host. */
function prepare(host) {
  const profile = join(home, host);
  const harness = join(profile, 'harness');
  const suite = join(harness, 'suite.js');
  const workspace = join(profile, 'two.code-workspace');
  cpSync(join(root, 'test/editor/harness'), harness, { recursive: true });
  writeFileSync(join(harness, 'main.js'), '');
  buildSync({
    entryPoints: [join(root, 'test/editor/suite.mjs')],
    outfile: suite,
    bundle: true,
    format: 'cjs',
    external: ['vscode'],
    define: { 'globalThis.host': JSON.stringify(host) },
  });
  const folders = ['first', 'second'].map((path) => ({ path }));
  for (const { path } of folders) mkdirSync(join(profile, path));
  writeFileSync(workspace, JSON.stringify({ folders }));
  writeSettings(profile, { 'files.autoSave': 'off' });
  return { profile, harness, suite, workspace };
}

async function inElectron(vsix) {
  const { profile, harness, suite, workspace } = prepare('desktop');
  const flags = [`--user-data-dir=${join(profile, 'data')}`, `--extensions-dir=${join(profile, 'extensions')}`];
  // The oldest that the extension promises to run in. This test-electron cannot start 1.110 or later on macOS.
  const version = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).engines.vscode.replace('^', '');
  await runVSCodeCommand([...flags, '--install-extension', vsix], { version });
  await runTests({
    version,
    extensionDevelopmentPath: harness,
    extensionTestsPath: suite,
    launchArgs: [workspace, ...flags],
  });
}

async function inCodeServer(vsix, name) {
  const { profile, harness, suite, workspace } = prepare(name);
  if (name === 'remote') installExtension(profile, vsix);
  const { host, stop } = await startCodeServer(profile);
  const { page, close } = await openPage();
  try {
    let finish;
    const finished = new Promise((resolve) => (finish = resolve));
    setTimeout(finish, TIMEOUT, 'no end in time').unref();
    await page.exposeFunction('codeAutomationExit', finish);
    await page.exposeFunction('codeAutomationLog', (_, [line]) => {
      if (process.env.VERBOSE || /^(?:ok|FAILED|\d+ passed)\b/.test(line)) console.log(line);
    });
    const payload =
      name === 'web'
        ? await loadInBrowser(page, host, vsix, suite)
        : { extensionDevelopmentPath: harness, extensionTestsPath: suite };
    await page.goto(editorUrl(host, { workspace }, payload));
    const code = await finished;
    if (code !== 0) throw new Error(`The ${name} suite failed: ${code}`);
  } finally {
    await close();
    stop();
  }
}

try {
  const vsix = packageExtension(join(home, 'extension.vsix'));
  if (process.argv.includes('--code-server')) {
    installCodeServer();
    for (const name of ['remote', 'web']) await inCodeServer(vsix, name);
    await testKeys(home, vsix);
    await testScenes(home, vsix);
  } else {
    await inElectron(vsix);
  }
} finally {
  rmSync(home, { recursive: true, force: true, maxRetries: 5 });
}
