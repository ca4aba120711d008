// Writes the files that come from the rules: their pages, the index of those, and the two schemas.
import { buildSync } from 'esbuild';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { generatedFiles } from './lib/generated.mjs';
import { root } from './lib/run.mjs';

const outfile = join(root, 'out', 'sources.cjs');
const modules = ['rules/catalogue', 'features/explain', 'project/configSchema'];
buildSync({
  stdin: { contents: modules.map((it) => `export * from './server/src/${it}';`).join('\n'), resolveDir: root },
  bundle: true,
  platform: 'node',
  packages: 'external',
  outfile,
});

for (const [path, text] of generatedFiles(createRequire(import.meta.url)(outfile))) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), text);
}
