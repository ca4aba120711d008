import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { root } from '../../scripts/lib/run.mjs';
import { startServer } from '../../test/support/protocol.mjs';

mkdirSync(join(root, 'out'), { recursive: true });
// Reading extra certificates slows every start of Node, which would flatter ours beside a bare one.
delete process.env.NODE_EXTRA_CA_CERTS;
process.env.PROBE_FILE = join(root, 'out', 'probe');

export const PROBE_FLAGS = ['--expose-gc', '--require', join(root, 'bench', 'lib', 'probe.cjs')];
export const probedBytes = () => Number(readFileSync(process.env.PROBE_FILE, 'utf8'));

export const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;
export const milliseconds = (time) => `${time.toFixed(1)} ms`;
export const percentile = (samples, share) => samples.toSorted((a, b) => a - b)[Math.ceil(samples.length * share) - 1];

export async function timesOf(count, action) {
  const times = [];
  for (let i = 0; i < count; i++) {
    const started = performance.now();
    await action(i);
    times.push(performance.now() - started);
  }
  return times;
}

/** A server that can tell how much of its heap is alive. */
export async function startProbedServer() {
  const server = await startServer({ nodeFlags: PROBE_FLAGS });
  async function liveBytes() {
    writeFileSync(process.env.PROBE_FILE, '');
    server.child.kill('SIGUSR2');
    while (!probedBytes()) await setTimeout(10);
    return probedBytes();
  }
  return { ...server, liveBytes };
}
