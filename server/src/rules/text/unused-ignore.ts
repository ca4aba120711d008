import { replace } from '../editing/edits';
import { fixOf, manually, safely } from '../editing/repairs';
import { brief, type Edit, type IgnoreComment, type Report, type Rule } from '../rule';

export const unusedIgnore: Rule = {
  id: 'unused-ignore',
  level: 'hint',
  summary: 'A comment that ignores a rule silences nothing, or names no rule.',
  why: 'One that is left behind will hide the next mistake in its place. One with a misspelt id never worked, and is a warning.',
  silentOn:
    'A rule that is off, but would report there; a comment that names `unused-ignore` too; `## no critic`, which is for Perl::Critic; a file that does not parse whole; a rule about data files, where none is at hand.',
  bad: "open my $in, '<', $path or die \"Cannot read '$path': $!\";    # perl-file-io: ignore unchecked-open",
  good: "open my $in, '<', $path or die \"Cannot read '$path': $!\";",
  fix: 'Removes the id, or the comment with its reason if no id is left. Safe. For a misspelt id, the editor offers the nearest.',
  *check(_, comments = []) {
    for (const comment of comments) {
      yield* misspelt(comment);
      const idle = comment.names.filter(({ isIdle }) => isIdle);
      const [first] = idle;
      if (!first) continue;
      const isAll = idle.length === comment.names.length;
      const ids = [...new Set(idle.map(({ word }) => word))];
      yield {
        at: isAll ? comment : first,
        message: `Nothing here is reported as ${ids.join(' or ')}, so ${isAll ? 'this comment silences nothing' : 'the comment need not name it'}.`,
        awaitsMore: true,
        fix: () =>
          safely(
            isAll
              ? fixOf('Remove the comment', replace(comment.whole, ''))
              : fixOf(`Remove ${ids.join(', ')} from the comment`, withoutIdle(comment)),
          ),
      };
    }
  },
};

function* misspelt(comment: IgnoreComment): Iterable<Report> {
  const common = { level: 'warning', awaitsMore: true } as const;
  if (comment.names.length === 0)
    yield {
      ...common,
      at: comment,
      message: 'This comment names no rule, so it silences nothing. Write the id of one after "ignore".',
    };
  for (const name of comment.names) {
    const { word, nearest } = name;
    if (nearest === undefined) continue;
    yield {
      ...common,
      at: name,
      message: `There is no rule "${brief(word)}", so this silences nothing. Did you mean ${nearest}?`,
      fix: () =>
        manually(
          fixOf(`Write ${nearest}`, replace(name, nearest)),
          'The nearest id may not be the one that was meant.',
        ),
    };
  }
}

/** An id goes with the comma after it, and those at the end with the comma before. */
function withoutIdle({ names }: IgnoreComment): Edit[] {
  const lastKept = names.findLastIndex(({ isIdle }) => !isIdle);
  return names.flatMap(({ start, end, isIdle }, i) => {
    const span = i < lastKept ? { start, end: names[i + 1]?.start ?? end } : { start: names[i - 1]?.end ?? start, end };
    return isIdle ? replace(span, '') : [];
  });
}
