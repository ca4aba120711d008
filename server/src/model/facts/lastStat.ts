import type { Node } from '../../syntax/tree';
import type { Fact } from './fact';
import type { Value } from './value';

/** What `_` stands for: the path of the last test, and that test if it followed links. */
export const lastStat: Fact<{ path: Value | undefined; followedLinks: Node | undefined }> = {
  join: (a, b) => ({ path: a.path === b.path ? a.path : undefined, followedLinks: b.followedLinks && a.followedLinks }),
};
