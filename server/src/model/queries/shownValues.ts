// What a fix must know of a value before it makes Perl or the shell take that value literally.
import { memoize } from '../../common/collections';
import type { Expression } from '../../syntax/tree';
import type { Model } from '../model';
import { hasUnreadFile } from './linking';
import { shownOf } from './provenance';

const TESTS_FOR_MODE =
  /^(?:\^|\\A)?\\?-(?:\$|\\[zZ])?$|(?:\\\||\[\|\])(?:\\s\*)?(?:\$|\\[zZ])|(?:\^|\\A)(?:\\s\*)?[[(\\]*[<>|]/;

const DASH = String.raw`(?:['"\`<(]-['"\`>)]|(?:use|or|give|pass|specify|is) -(?= )|^\W*-(?= +(?:for|means)))`;
const STREAM = String.raw`\b(?:stdin|stdout|standard (?:in|out))`;

/** Whether the usage or the comments offer `-` for a standard stream. */
const offersDash = memoize(({ text }: Model) =>
  new RegExp(`${DASH}[^\\n;{}]{0,60}${STREAM}|${STREAM}[^\\n;{}]{0,30}${DASH}`, 'im').test(text),
);

/** Whether the file shows that two-argument `open` may find a mode, a pipe, a `-` or a blank in a value. */
export function mayBeMoreThanAName(model: Model, value: Expression, isFirst: boolean, isLast: boolean): boolean {
  const { texts, tests } = shownOf(model, value);
  const isSpecial = ({ text, atStart, atEnd }: (typeof texts)[number]): boolean =>
    (isFirst && atStart && /^(?:[\s<>|]|\+[<>]|&[\w=])/.test(text)) ||
    (isLast && atEnd && /[ \t\r|]\s*$/.test(text)) ||
    (isFirst && isLast && atStart && atEnd && text === '-');
  if (texts.some(isSpecial)) return true;
  return isFirst && isLast && (tests.some((test) => TESTS_FOR_MODE.test(test)) || offersDash(model));
}

export const mayHaveMagicArguments = memoize((model: Model): boolean => {
  const [list] = model.names.symbols.findGlobal('@', 'ARGV')?.references ?? [];
  return list ? mayBeMoreThanAName(model, list, true, true) : offersDash(model);
});

export function mayEndInNewline(model: Model, value: Expression): boolean {
  const { texts, mayEndInNewline: isRead } = shownOf(model, value);
  return isRead || texts.some(({ text, atEnd }) => atEnd && text.endsWith('\n'));
}

export function mayHoldWildcard(model: Model, value: Expression): boolean {
  return shownOf(model, value).texts.some(
    ({ text, atStart }) => /[*?[{]/.test(text) || (atStart && text.startsWith('~')),
  );
}

/** Whether a value may be several patterns, or bring quotes or escapes of its own. */
export function mayHoldPatterns(model: Model, value: Expression): boolean {
  const { texts, mayBeJoined } = shownOf(model, value);
  return mayBeJoined || texts.some(({ text }) => /['"]|\\ |[*?].*\s|\s.*[*?]/.test(text));
}

/** Whether a value may be meant for the shell to split or expand. */
export function mayHoldShellSyntax(model: Model, value: Expression): boolean {
  const { texts, mayBeJoined } = shownOf(model, value);
  return mayBeJoined || texts.some(({ text }) => /[^\w./,:=+@%\n-]/.test(text));
}

export function mayBeEmpty(model: Model, value: Expression): boolean {
  return shownOf(model, value).texts.some(({ text, atStart, atEnd }) => text === '' && atStart && atEnd);
}

/** Whether a value may come from code that is not in the file, and that may put a mode or a pipe in it. */
export function mayComeFromUnseenCode(model: Model, value: Expression | string | undefined): boolean {
  if (typeof value !== 'object') return false;
  const shown = shownOf(model, value);
  const mayHaveModes =
    hasUnreadFile(model) || model.projectContext.linked.libraries.some(({ hasOpenModes }) => hasOpenModes);
  return shown.mayComeFromUnseenCode || (shown.mayComeFromLoadedFile && mayHaveModes);
}

export const mayHaveBeenFormat = (model: Model, value: Expression): boolean => shownOf(model, value).mayHaveBeenFormat;

/** Whether a value may be a name such as `my day.gz`, as opposed to options or a part of a command. */
export function mayBeNameWithBlank(model: Model, value: Expression): boolean {
  return shownOf(model, value).texts.some(
    ({ text, atStart, atEnd }) => atStart && atEnd && /^[\w./][\w./-]*(?: [\w.][\w./-]*)+$/.test(text),
  );
}
