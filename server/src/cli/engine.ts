import { setFlagsFromString } from 'node:v8';

/** Sets V8 up for a run over many files, between which little stays alive. */
export function tuneEngine(): void {
  // With V8's own budget for inlining, a third of a long run goes into compiling the recursive walks.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=100');
  // Node 20 also compiles early, and again at each new kind of node. Other versions may reject this flag.
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=700000');
  // After a collection in the middle of a large file, the heap would grow to four times what was alive then.
  setFlagsFromString('--heap-growing-percent=100');
  // One between two files would drop the shapes of their objects, and with them the compiled code.
  setFlagsFromString('--retain-maps-for-n-gc=1000');
}
