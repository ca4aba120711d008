import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

// npm and code are batch files on Windows, which only a shell can start.
const shell = process.platform === 'win32';
const forShell = (word) => (shell && /\s/.test(word) ? `"${word}"` : word);

/** Runs a command to its end, and throws if it fails. */
export function run(command, args, options = {}) {
  const result = spawnSync(forShell(command), args.map(forShell), { cwd: root, stdio: 'inherit', shell, ...options });
  if (result.status !== 0) {
    const reason = result.error?.message ?? `exit ${result.status}\n${result.stderr ?? ''}`;
    throw new Error(`${command} ${args.join(' ')} failed: ${reason}`);
  }
}

export function isInstalled(command) {
  return spawnSync(command, ['--version'], { stdio: 'ignore', shell }).status === 0;
}
