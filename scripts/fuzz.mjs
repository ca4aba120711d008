// Runs the property tests a hundred times as long, from a new seed. FUZZ_SEED repeats a run.
import { run } from './lib/run.mjs';

const env = { FUZZ_SCALE: '100', FUZZ_SEED: String(Date.now() % 1e9), ...process.env };
console.log(`FUZZ_SEED=${env.FUZZ_SEED}`);
run('npx', ['vitest', 'run', 'test/properties', '--testTimeout=0'], { env });
