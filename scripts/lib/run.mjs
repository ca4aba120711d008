import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

// npm and code are batch files on Windows, which only a shell can start. Only a shell takes quotes off.
export function commandLineFor(command, args, platform = process.platform) {
  const shell = platform === 'win32' && !/\.exe$/i.test(command);
  const [file, ...words] = [command, ...args].map((word) => (shell && /\s/.test(word) ? `"${word}"` : word));
  return { file, words, shell };
}

/** Runs a command to its end, and throws if it fails. */
export function run(command, args, options = {}) {
  const { file, words, shell } = commandLineFor(command, args);
  const result = spawnSync(file, words, { cwd: root, stdio: 'inherit', shell, ...options });
  if (result.status !== 0) {
    const reason = result.error?.message ?? `exit ${result.status}\n${result.stderr ?? ''}`;
    throw new Error(`${command} ${args.join(' ')} failed: ${reason}`);
  }
}

export function isInstalled(command) {
  const { file, words, shell } = commandLineFor(command, ['--version']);
  return spawnSync(file, words, { stdio: 'ignore', shell }).status === 0;
}
