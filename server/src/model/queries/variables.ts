// What can be asked of a variable, from its uses alone.
export { assignedValue, isModification, soleModification } from '../names/references';
export type { PerlSymbol } from '../names/symbols';
