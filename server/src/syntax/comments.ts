import { memoize } from '../common/collections';
import type { Tree } from './tree';

/** The text, with blanks in place of comments and POD. */
export const withoutComments = memoize(({ text, comments, prose }: Tree): string => {
  let code = '';
  for (const { start, end } of [...comments, ...prose].sort((a, b) => a.start - b.start)) {
    if (start >= code.length) code += text.slice(code.length, start) + ' '.repeat(end - start);
  }
  return code + text.slice(code.length);
});
