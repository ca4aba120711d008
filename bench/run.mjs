// npm run bench -- [FOLDER] [--only PART]...
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { costs } from './lib/costs.mjs';
import { filesOf, perlLibrary } from './lib/corpus.mjs';
import { growth, latency, reuse, start } from './lib/editing.mjs';
import { scaling } from './lib/scaling.mjs';
import { surroundings } from './lib/surroundings.mjs';
import { audit, cache, project, throughput } from './lib/throughput.mjs';

const PARTS = { throughput, project, cache, audit, latency, reuse, start, scaling, costs, growth, surroundings };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string', multiple: true, default: Object.keys(PARTS) } },
});
const unknown = values.only.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`There is no part "${unknown}". The parts: ${Object.keys(PARTS).join(', ')}.`);

const files = filesOf(positionals[0] ?? perlLibrary());
console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}\n`);
for (const name of values.only) {
  for await (const [what, result] of PARTS[name](files)) console.log(`${what.padEnd(62)} ${result}`);
}
