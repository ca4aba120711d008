import { memoize } from '../../common/collections';
import type { Model } from '../../model/model';
import { perlVersionOf } from '../../model/queries/platform';
import { nameOfPerl } from '../../reference/perlVersions';
import { isReserved, OPERATOR_WORDS } from '../../syntax/keywords';
import { isCallOf, statementOf } from '../../syntax/position';
import { countWhile } from '../../syntax/sorted';
import type { Node, Span } from '../../syntax/tree';
import { pathTo } from '../../syntax/walk';
import { Withheld, type Edit, type Fix, type Repair } from '../rule';
import { withheld } from './repairs';

/** Fits any fix to the text around it and to the file's Perl, or says why it cannot stand there. */
export function fitted(model: Model, finding: Span, repair: Repair): Repair {
  if (repair instanceof Withheld) return repair;
  return runsIntoPod(model, finding) ? UNENDED : fittedFixes(model)(repair);
}

const UNENDED = withheld('The statement lacks its ";" before the POD, so its end is not clear.');

/** Many findings may share one large fix. */
const fittedFixes = memoize((model: Model) => memoize((fix: Fix) => fit(model, fix)));

function fit(model: Model, fix: Fix): Repair {
  const { needsPerl = 0 } = fix;
  const perl = needsPerl > 0 ? perlVersionOf(model) : 0;
  if (perl < needsPerl)
    return withheld(
      `The new code needs Perl ${nameOfPerl(needsPerl)}, and this file is meant to run on ${nameOfPerl(perl)}. If it need not, set "perlVersion".`,
    );
  if (fix.edits.some((edit) => endsQuote(model, edit)))
    return withheld('The new code would end the string that it stands in.');
  if (fix.edits.some((edit) => runsIntoPod(model, edit))) return UNENDED;
  const edits = fix.edits.map((edit) => {
    const text = becomesComparator(model, edit) ? edit.text.replace(/\w/, '+$&') : edit.text;
    return { ...edit, text: touchesWord(model, edit) ? `${text} ` : text };
  });
  return { ...fix, edits };
}

/** `sort` takes a sub's name for the way to compare, unless it is written `sort(name(`. */
function becomesComparator({ text, tree }: Model, edit: Edit): boolean {
  const [, name, parenthesis] = /^\s*([a-z]\w*)(\(?)/i.exec(edit.text + text.charAt(edit.end)) ?? [];
  if (!name || isReserved(name)) return false;
  return pathTo(tree.root, edit.start).some(
    (it) => isCallOf(it, 'sort') && !it.indirect && it.args[0]?.start === edit.start && !(it.hasParens && parenthesis),
  );
}

/** `2or die` compiles, and `LOCK_EXor die` does not. */
function touchesWord({ text, tree }: Model, edit: Edit): boolean {
  if (!/\w$/.test(edit.text)) return false;
  const [word = ''] = /^\w+/.exec(text.slice(edit.end, edit.end + 8)) ?? [];
  if (!OPERATOR_WORDS.has(word) && !/^x\d*$/.test(word)) return false;
  return /^(?:logical|binary|branch|while|foreach)$/.test(pathTo(tree.root, edit.end).at(-1)?.kind ?? '');
}

/** Where a statement still lacks its `;`, perl reads a line such as `=pod` as an assignment, so its end is unknown. */
function runsIntoPod({ text, tree }: Model, { end }: Span): boolean {
  const pod = tree.prose[countWhile(tree.prose, ({ start }) => start < end)];
  if (!pod || text.charAt(pod.start) !== '=') return false;
  const node = pathTo(tree.root, end - 1).at(-1);
  if (!node?.parent) return false;
  const statement = statementOf(node);
  const last = text.charAt(statement.end - 1);
  const isEnded = last === ';' || (last === '}' && statement.kind !== 'statement');
  return !isEnded && pod.start < statement.parent.end;
}

/** A `"` in the code of `"@{[ ... ]}"` ends the string. */
function endsQuote({ text, tree }: Model, edit: Edit): boolean {
  const path = pathTo(tree.root, edit.start);
  return path.some((node, i) => {
    const closer = text.charAt(closerOf(node) ?? -1);
    // Brackets nest, and new code has them in pairs.
    if (closer === '' || ')]}'.includes(closer) || !edit.text.includes(closer)) return false;
    return path.slice(i + 1).some(({ kind, start, end }) => kind === 'block' && start < edit.start && edit.end < end);
  });
}

function closerOf(node: Node): number | undefined {
  if (node.kind === 'pattern') return node.end - node.flags.length - 1;
  return 'form' in node && node.form === 'quotes' ? node.end - 1 : undefined;
}
