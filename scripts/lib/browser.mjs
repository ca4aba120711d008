// Drives code-server in the Chromium that is on the PATH.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const paths = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  const found = paths.find((path) => existsSync(path));
  if (!found) throw new Error(`None of ${names.join(', ')} is on the PATH.`);
  return found;
}

/** A blank page that can reach loopback only. */
export async function openPage(options = { viewport: { width: 1280, height: 800 } }) {
  const browser = await chromium.launch({ executablePath: findChromium() });
  const context = await browser.newContext(options);
  await context.route(
    ({ protocol, hostname }) => protocol.startsWith('http') && hostname !== '127.0.0.1',
    (route) => route.abort(),
  );
  return { page: await context.newPage(), close: () => browser.close() };
}
