import { join } from 'node:path';
import { root, run } from './run.mjs';

/** Makes the .vsix from what is built, and gives its path. */
export function packageExtension(vsix = join(root, 'perl-file-io.vsix')) {
  const flags = ['--no-dependencies', '--allow-missing-repository', '--skip-license', '--readme-path', 'media/page.md'];
  run(process.execPath, [join(root, 'node_modules', '@vscode', 'vsce', 'vsce'), 'package', ...flags, '--out', vsix]);
  return vsix;
}
