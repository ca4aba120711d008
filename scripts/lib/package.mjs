import { join } from 'node:path';
import { root, run } from './run.mjs';

/** Makes the .vsix from what is built, and gives its path. */
export function packageExtension(vsix = join(root, 'perl-file-io.vsix')) {
  // With no repository to point to, the README keeps its relative links.
  const flags = ['--no-dependencies', '--allow-missing-repository', '--skip-license', '--no-rewrite-relative-links'];
  run(process.execPath, [join(root, 'node_modules', '@vscode', 'vsce', 'vsce'), 'package', ...flags, '--out', vsix], {
    shell: false,
  });
  return vsix;
}
