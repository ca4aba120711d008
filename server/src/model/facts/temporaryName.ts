import type { PerlSymbol } from '../names/symbols';
import { keep, type Fact } from './fact';

/** The variable whose File::Temp object a value is the name of. */
export const temporaryOwner: Fact<PerlSymbol> = { shared: keep };
