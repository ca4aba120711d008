// After a collection in the middle of a large file, V8 lets the heap grow to four times what was alive then.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const MAX_HEAP = 200e6;

let collect: (() => void) | undefined;
let alive = 0;

/** Call it while a document is alive. With no tree left, a forced collection slows the rest of the run by seconds. */
export function limitGarbage(): void {
  if (getHeapStatistics().used_heap_size < Math.max(2 * alive, MAX_HEAP)) return;
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('globalThis.gc') as typeof collect;
  }
  collect?.();
  alive = getHeapStatistics().used_heap_size;
}
