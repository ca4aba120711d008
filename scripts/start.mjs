// Opens VS Code with the extension on a copy of the sample: the user's own `code`, or else code-server.
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { isInstalled, root, run } from './lib/run.mjs';
import { copySample, serveSample } from './lib/sample.mjs';

const home = join(root, 'out');
if (isInstalled('code')) {
  const { folder, script } = copySample(home);
  run('code', [`--extensionDevelopmentPath=${root}`, folder, script]);
} else {
  const password = randomBytes(9).toString('base64url');
  const { url, stop } = await serveSample(home, { password });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, stop);
  console.log(`\nOpen ${url}\nThe password is ${password}\nCtrl+C stops the editor.`);
}
