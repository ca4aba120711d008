import { keep, type Fact } from './fact';

/** How often code that cannot be seen had run when a variable was last known. Where paths meet, the older counts. */
export const knownSince: Fact<number> = { join: (a, b) => Math.min(a, b), joinUntouched: keep };
