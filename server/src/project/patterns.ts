import ignore from 'ignore';
import { pathBelow } from './files';

export type Matcher = (location: string, isFolder?: boolean) => boolean;

/** Matches locations against patterns that are written as in the `.gitignore` of a folder. */
export function matcherOf(folder: string, patterns: readonly string[]): Matcher {
  if (patterns.length === 0) return () => false;
  const matcher = ignore({ ignorecase: false, allowRelativePaths: true }).add(patterns);
  return (location, isFolder) => {
    const path = pathBelow(folder, location);
    return path !== undefined && matcher.ignores(isFolder ? `${path}/` : path);
  };
}
