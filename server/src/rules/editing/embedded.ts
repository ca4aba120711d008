import type { Model } from '../../model/model';
import type { Node } from '../../syntax/tree';
import { pathTo } from '../../syntax/walk';
import type { Edit, Fix } from '../rule';

/** Nothing for a fix that would end a string early, as a `"` does in the code of `"@{[ ... ]}"`. */
export function ifQuotesHold(model: Model, fix: Fix | undefined): Fix | undefined {
  return fix?.edits.some((edit) => endsQuote(model, edit)) ? undefined : fix;
}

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
