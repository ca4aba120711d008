import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { editorUrl, installCodeServer, installExtension, startCodeServer, writeSettings } from './code-server.mjs';
import { packageExtension } from './package.mjs';
import { root } from './run.mjs';

/** A copy of the sample to play with, which keeps what was done to it before. */
export function copySample(home) {
  const folder = join(home, 'sample');
  const script = join(folder, 'report.pl');
  if (!existsSync(script)) cpSync(join(root, 'sample'), folder, { recursive: true });
  return { folder, script };
}

/** Starts code-server with the extension installed, and gives the address of the sample. */
export async function serveSample(home, { password, settings }) {
  const { folder, script } = copySample(home);
  const profile = join(home, 'profile');
  installCodeServer();
  installExtension(profile, packageExtension());
  writeSettings(profile, settings);
  const { host, stop } = await startCodeServer(profile, { password });
  return { url: editorUrl(host, { folder }, { openFile: script }), stop };
}
