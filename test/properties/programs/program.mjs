import { housekeeping, optionalFile, update } from './chores.mjs';
import { lastWords, reading, writing } from './handles.mjs';
import { Writer } from './writer.mjs';

const MAX_DEPTH = 2;

/** The files of a correct program, by their names. It starts at main.pl. */
export function programOf(seed) {
  const w = new Writer(seed);
  const stretch = (busy) => {
    const nested = busy.length < MAX_DEPTH ? stretch : () => [];
    return w.pick(writing, writing, writing, reading, reading, optionalFile, update, housekeeping)(w, busy, nested);
  };
  return w.files([...w.some(3, () => stretch([])), ...(w.chance(0.1) ? lastWords(w) : [])]);
}
