// Reads the comments that ignore rules, to tell which of them do nothing.
import { nearest } from '../common/spelling';
import { RULES } from '../rules/catalogue';
import type { IgnoreComment, IgnoredName, Rule } from '../rules/rule';
import { unusedIgnore } from '../rules/text/unused-ignore';
import { countWhile } from '../syntax/sorted';
import type { Span } from '../syntax/tree';
import type { PerlDocument } from './document';
import { ignoreIn } from './suppressions';

/** It also takes a comment that lacks its list. */
const DIRECTIVE = /#\s*perl-file-io:\s*ignore(?:-file)?\b[^#\r\n]*/;
const MAX_SLIPS = 3;

/** `offsetsOf` gives the places at which a comment would silence a rule, in order. */
export function ignoreCommentsIn(
  document: PerlDocument,
  offsetsOf: (rule: Rule) => readonly number[],
): IgnoreComment[] {
  const { text, model } = document;
  if (!text.includes('perl-file-io:')) return [];
  const isIdle = (rule: Rule, { start, end }: Span): boolean => {
    // What did not parse, or a data file that another checkout has, may be what it is for.
    if (model.tree.unparsed.length > 0 || (rule.given && model.projectContext.files.size === 0)) return false;
    const offsets = offsetsOf(rule);
    return (offsets[countWhile(offsets, (it) => it < start)] ?? Infinity) >= end;
  };
  return model.tree.comments.flatMap((comment) => {
    const source = model.source(comment);
    const directive = DIRECTIVE.exec(source);
    if (!directive || source.includes(unusedIgnore.id)) return [];
    const { words = [], covers = comment } = ignoreIn(document, comment) ?? {};
    const hasId = words.some(({ word }) => RULES.has(word));
    const names = words.flatMap((it, i): IgnoredName[] => {
      const rule = RULES.get(it.word);
      if (rule) return [{ ...it, isIdle: isIdle(rule, covers) }];
      const isMeantAsId = (!hasId && i === 0) || looksLikeId(text, it, words[i - 1], words[i + 1]);
      return isMeantAsId ? [{ ...it, nearest: nearestId(it.word) }] : [];
    });
    const start = comment.start + directive.index;
    const end = start + directive[0].trimEnd().length;
    const line = document.lines.around(start);
    let from = start;
    while (
      (from > line.start && /[ \t]/.test(text.charAt(from - 1))) ||
      (from > comment.start && text[from - 1] === '#')
    )
      from--;
    // A further comment on the line stays. A `#` that a digit or a letter follows is a part of the reason.
    const further = text.slice(end, line.end).search(/(?<=\s)#+\s/);
    const whole =
      further >= 0
        ? { start, end: end + further }
        : {
            start: from,
            end:
              from === line.start
                ? line.end + (/^\r?\n/.exec(text.slice(line.end, line.end + 2))?.[0].length ?? 0)
                : line.end,
          };
    return { start, end, names, whole };
  });
}

/** A reason may follow the ids without its `--`, and its words are no mistakes. */
function looksLikeId(text: string, { word, start, end }: IgnoredName, before?: Span, after?: Span): boolean {
  const isItem =
    (!before || text.slice(before.end, start).includes(',')) && (!after || text.slice(end, after.start).includes(','));
  return (
    (isItem && /\w[-_]\w/.test(word)) ||
    nearest(word, RULES.keys(), Math.min(MAX_SLIPS, word.length >> 2)) !== undefined
  );
}

/** A part of an id, such as `chomp`, is far from it by slips. */
function nearestId(written: string): string | undefined {
  const word = written.slice(0, 60).toLowerCase();
  const holders = [...RULES.keys()].filter((id) => word.length > 3 && id.includes(word));
  return nearest(word, holders.length > 0 ? holders : RULES.keys());
}
