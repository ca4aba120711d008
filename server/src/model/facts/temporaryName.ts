import type { Node } from '../../syntax/tree';
import type { PerlSymbol } from '../names/symbols';
import { always, keep, type Fact } from './fact';

/** An object whose file is deleted when it goes. */
export const isSelfDeleting: Fact<true> = { join: keep, returned: keep, shared: keep, exported: keep };

/** The name of such a file. The `owner` is the variable that holds the object; with none, the object is gone at once. */
export const temporaryName: Fact<{ owner: PerlSymbol | undefined }> = {
  shared: keep,
  concatenation: ([first]) => first?.get(temporaryName),
  matters: always,
};

/** The call that made a path in the system's temporary folder. */
export const inTemporaryFolder: Fact<Node> = {
  join: keep,
  concatenation: ([first]) => first?.get(inTemporaryFolder),
  returned: keep,
  shared: keep,
};

/** The key of the system's temporary folder, which is `/tmp` on some systems only. */
export const TEMPORARY_FOLDER = '\0tmpdir\0';
