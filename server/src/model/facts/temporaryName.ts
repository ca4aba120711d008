import type { Node } from '../../syntax/tree';
import type { PerlSymbol } from '../names/symbols';
import { keep, type Fact } from './fact';

/** The variable whose File::Temp object a value is the name of. */
export const temporaryOwner: Fact<PerlSymbol> = { shared: keep };

/** The call that made a path in the system's temporary folder. */
export const inTemporaryFolder: Fact<Node> = {
  join: keep,
  concatenation: ([first]) => first?.get(inTemporaryFolder),
  returned: keep,
  shared: keep,
};

/** The key of the system's temporary folder, which is `/tmp` on some systems only. */
export const TEMPORARY_FOLDER = '\0tmpdir\0';
