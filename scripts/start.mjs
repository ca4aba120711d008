// Opens VS Code with the extension on a copy of the sample: the user's own `code`, or else code-server.
import { randomBytes } from 'node:crypto';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { installCodeServer, installExtension, startCodeServer, writeSettings } from './lib/code-server.mjs';
import { packageExtension } from './lib/package.mjs';
import { isInstalled, root, run } from './lib/run.mjs';

const folder = join(root, 'out', 'sample');
const script = join(folder, 'report.pl');
if (!existsSync(script)) cpSync(join(root, 'sample'), folder, { recursive: true });

if (isInstalled('code')) {
  run('code', [`--extensionDevelopmentPath=${root}`, folder, script]);
} else {
  installCodeServer();
  const profile = join(root, 'out', 'profile');
  installExtension(profile, packageExtension());
  writeSettings(profile, { 'workbench.startupEditor': 'none' });
  const password = randomBytes(9).toString('base64url');
  const { host, stop } = await startCodeServer(profile, { password });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, stop);
  const query = new URLSearchParams({
    folder,
    payload: JSON.stringify([['openFile', `vscode-remote://${host}${script}`]]),
  });
  console.log(`\nOpen http://${host}/?${query}\nThe password is ${password}\nCtrl+C stops the editor.`);
}
