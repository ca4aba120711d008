// Bundles the client and the server into dist/, for Node and for the browser.
import { build } from 'esbuild';
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './lib/run.mjs';

const common = {
  absWorkingDir: root,
  outdir: 'dist',
  bundle: true,
  minify: !process.argv.includes('--readable'),
  format: 'cjs',
  external: ['vscode'],
  // The UMD build of jsonc-parser hides its imports from a bundler.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  logLevel: 'warning',
  metafile: true,
};

/** Keeps what the command imports on demand in bundles of their own. */
const siblingBundles = {
  name: 'sibling-bundles',
  setup({ onResolve }) {
    const bundles = { '../lsp/node': './server.js', './commands': './commands.js' };
    onResolve({ filter: /./ }, ({ kind, path }) =>
      kind === 'dynamic-import' && bundles[path] ? { path: bundles[path], external: true } : undefined,
    );
  },
};

const results = await Promise.all([
  build({
    ...common,
    platform: 'node',
    target: 'node20',
    supported: { 'dynamic-import': false },
    plugins: [siblingBundles],
    entryPoints: {
      cli: 'server/src/cli/main.ts',
      commands: 'server/src/cli/commands.ts',
      server: 'server/src/lsp/node.ts',
      extension: 'client/src/node.ts',
    },
  }),
  build({
    ...common,
    platform: 'browser',
    target: 'es2022',
    entryPoints: { 'browser/server': 'server/src/lsp/browser.ts', 'browser/extension': 'client/src/browser.ts' },
  }),
]);
chmodSync(join(root, 'dist', 'cli.js'), 0o755);

// The licences of the bundled libraries ask that their text goes with them.
const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
const libraries = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
const notices = [...libraries].sort().flatMap((folder) => {
  const licences = readdirSync(join(root, folder)).filter((name) => /^licen[cs]e/i.test(name));
  return licences.map(
    (name) => `== ${folder.replace(/.*node_modules\//, '')}\n\n${readFileSync(join(root, folder, name))}`,
  );
});
writeFileSync(join(root, 'dist', 'NOTICES.txt'), notices.join('\n\n'));
