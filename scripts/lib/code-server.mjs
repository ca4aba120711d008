// code-server is VS Code as an npm package: the editor for machines that have none.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { run } from './run.mjs';

const VERSION = '4.100.3';
const home = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'perl-file-io', `code-server-${VERSION}`);
const packageFolder = join(home, 'node_modules', 'code-server');
const entry = join(packageFolder, 'out', 'node', 'entry.js');

export function installCodeServer() {
  const stamp = join(home, 'installed-with-terminal');
  if (existsSync(stamp)) return;
  console.log(`Installing code-server ${VERSION} in ${home}. This happens once.`);
  mkdirSync(home, { recursive: true });
  writeFileSync(join(home, 'package.json'), JSON.stringify({ private: true }));
  // Its install script downloads ripgrep, which a closed network refuses and nothing here needs.
  const quietly = ['--ignore-scripts', '--loglevel=error'];
  run('npm', ['install', `code-server@${VERSION}`, ...quietly], { cwd: home });
  for (const folder of ['lib/vscode', 'lib/vscode/extensions']) {
    run('npm', ['install', '--omit=dev', ...quietly], { cwd: join(packageFolder, folder) });
  }
  run('npm', ['rebuild', 'argon2', '--build-from-source'], { cwd: home });
  // Without this the editor sees no change made to a file from outside.
  run('npm', ['rebuild', '@parcel/watcher'], { cwd: join(packageFolder, 'lib/vscode') });
  // This is for the terminal. Its own scripts would go on to ask for a further package.
  run('npm', ['explore', 'node-pty', '--', 'node-gyp', 'rebuild', '--loglevel=error'], {
    cwd: join(packageFolder, 'lib/vscode'),
  });
  writeFileSync(stamp, '');
}

function profileFlags(profile) {
  return [
    ...['--config', join(profile, 'config.yaml')],
    ...['--user-data-dir', join(profile, 'data')],
    ...['--extensions-dir', join(profile, 'extensions')],
  ];
}

const env = { ...process.env, EXTENSIONS_GALLERY: '{}' };

/** Keeps to itself code-server's complaints about native modules that it can do without. */
export function installExtension(profile, vsix) {
  run(process.execPath, [entry, ...profileFlags(profile), '--install-extension', vsix], { env, stdio: 'pipe' });
}

/** The editor starts with no welcome page and no question: the extension needs no trust. */
export function writeSettings(profile, settings) {
  const all = { 'workbench.startupEditor': 'none', 'security.workspace.trust.startupPrompt': 'never', ...settings };
  mkdirSync(join(profile, 'data', 'User'), { recursive: true });
  writeFileSync(join(profile, 'data', 'User', 'settings.json'), JSON.stringify(all, null, 2));
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Serves the editor on loopback. Without a password it lets anyone in, which is for tests only. */
export async function startCodeServer(profile, { password } = {}) {
  const host = `127.0.0.1:${await freePort()}`;
  const flags = ['--bind-addr', host, '--auth', password ? 'password' : 'none'];
  const child = spawn(
    process.execPath,
    [entry, ...profileFlags(profile), ...flags, '--disable-telemetry', '--disable-update-check'],
    { env: { ...env, PASSWORD: password }, stdio: ['ignore', 'pipe', 'pipe'] },
  );
  let output = '';
  await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        output = (output + chunk).slice(-4000);
        if (output.includes('HTTP server listening')) resolve();
      });
    }
    child.on('exit', () => reject(new Error(`code-server stopped:\n${output}`)));
  });
  return { host, stop: () => child.kill() };
}

/** `opened` names a folder or a workspace; each value of `payload` is a URL, or a path on the server. */
export function editorUrl(host, opened, payload) {
  const entries = Object.entries(payload).map(([key, path]) => [key, path.replace(/^\//, `vscode-remote://${host}/`)]);
  return `http://${host}/?${new URLSearchParams({ ...opened, payload: JSON.stringify(entries) })}`;
}
