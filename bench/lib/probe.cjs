// Loaded into a measured process, to write its peak memory at exit, and its live heap on SIGUSR2.
const { writeFileSync } = require('node:fs');
const { isMainThread } = require('node:worker_threads');

const report = (bytes) => writeFileSync(process.env.PROBE_FILE, String(bytes));
if (isMainThread) {
  process.on('exit', () => report(process.resourceUsage().maxRSS * 1024));
  process.on('SIGUSR2', () => {
    globalThis.gc();
    report(process.memoryUsage().heapUsed);
  });
}
