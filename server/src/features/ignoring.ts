// The edits that add a suppression comment.
import { insert, lineEndAt } from '../rules/editing/edits';
import type { Edit, Rule } from '../rules/rule';
import { lastFrom } from '../syntax/sorted';
import { pathTo } from '../syntax/walk';
import { isInside } from './cursor';
import type { PerlDocument } from './document';
import { IGNORE, lineWithStatement } from './suppressions';

/** There is none where each line that it could end lies inside a string. */
export function ignoreOnLine(document: PerlDocument, ids: string[], offset: number): Edit | undefined {
  const { model, lines } = document;
  const { root, comments, heredocs } = model.tree;
  const line = lines.around(offset);
  const existing = lastFrom(comments, line.end);
  const match = existing && existing.start >= line.start ? IGNORE.exec(model.source(existing)) : null;
  if (existing && match && !match[1]) {
    return insert(existing.start + match.index + match[0].length - (match[2] ?? '').length, `${ids.join(', ')}, `);
  }
  const takesComment = (end: number): boolean =>
    !isInside(heredocs, end) &&
    !pathTo(root, end).some(
      (node) => /^(?:string|command|pattern|glob)$/.test(node.kind) || model.text.startsWith('qw', node.start),
    );
  const end = [line.end, lines.around(lineWithStatement(document, offset).end).end].find(takesComment);
  return end === undefined ? undefined : insert(end, `  # perl-file-io: ignore ${ids.join(', ')}`);
}

export function ignoreInFile({ model, text, lines }: PerlDocument, rule: Rule): Edit {
  const comment = `# perl-file-io: ignore-file ${rule.id}`;
  const { start } = model.tree.root;
  const lineEnd = lineEndAt(model, start);
  return text.startsWith('#!', start)
    ? insert(lines.around(start).end, lineEnd + comment)
    : insert(start, comment + lineEnd);
}
