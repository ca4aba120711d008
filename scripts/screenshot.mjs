// Takes the picture in the README: node scripts/screenshot.mjs, after a build.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { openPage } from './lib/browser.mjs';
import { root } from './lib/run.mjs';
import { serveSample } from './lib/sample.mjs';

const home = join(root, 'out', 'screenshot');
rmSync(home, { recursive: true, force: true });
const { url, stop } = await serveSample(home, {
  settings: {
    'workbench.colorTheme': 'Default Dark Modern',
    'workbench.activityBar.location': 'hidden',
    'security.workspace.trust.banner': 'never',
    'editor.minimap.enabled': false,
  },
});
const { page, close } = await openPage({ viewport: { width: 900, height: 640 }, deviceScaleFactor: 1.5 });
try {
  await page.goto(url);
  await page.waitForSelector('.squiggly-warning', { timeout: 60_000 });
  await page.click('.view-lines');
  for (const key of ['Control+b', 'Control+g', ...'9:38', 'Enter', 'Control+k', 'Control+i']) {
    await page.keyboard.press(key, { delay: 100 });
  }
  await page.waitForSelector('.monaco-hover a:has-text("Quick Fix...")');
  await page.screenshot({
    path: join(root, 'media', 'screenshot.png'),
    clip: { x: 0, y: 131, width: 880, height: 284 },
  });
} finally {
  await close();
  stop();
}
