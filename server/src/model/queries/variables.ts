// What can be asked of a variable, from its uses alone.
export { assignedValue, isModification, soleModification } from '../names/references';
export { perSymbol, type PerlSymbol } from '../names/symbols';
