import { memoize } from '../../common/collections';
import type { Span } from '../../syntax/tree';
import type { Model } from '../model';
import { nodesOf } from './search';

const SHELL_COMPOUND = /^(?:for \w+ in [^\n;]*|(?:if|while) \[\[? [^\n;]*)[;\n]\s*(?:do|then)\s(?!\s*\{)/;

/** Whether the text is mostly something else than Perl, so that what does parse is an accident. */
export const isMostlyNotPerl = memoize((model: Model): boolean => {
  const { text, tree } = model;
  const { unparsed } = tree;
  if (unparsed.length === 0) return false;
  const isShell = unparsed.some(({ start }) => SHELL_COMPOUND.test(text.slice(start, start + 300)));
  if (isShell && !/^#!.*perl/.test(text)) return true;
  const sizeOf = (spans: Span[]): number => spans.reduce((sum, { start, end }) => sum + end - start, 0);
  const codeSize = text.length - sizeOf(tree.comments) - sizeOf(tree.prose);
  return sizeOf(unparsed) * 2 > codeSize && unparsed.length > nodesOf(model, 'statement').length;
});
