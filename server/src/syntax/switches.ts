import { memoize } from '../common/collections';
import type { Tree } from './tree';

/** Whether the `#!` line has one of some switches. */
export function hasSwitch({ text }: Tree, letters: string): boolean {
  const switches = /^#!.*perl\S*\s+(.*)/.exec(text.slice(0, 200))?.[1] ?? '';
  return switches !== '' && new RegExp(`(?:^|\\s)-[wWTtalnps\\d]*[${letters}]`).test(switches);
}

export const switchesOf = memoize((tree: Tree) => ({
  setsSeparator: hasSwitch(tree, '0g'),
  readsLines: hasSwitch(tree, 'npa'),
  chomps: hasSwitch(tree, 'l'),
}));
