// What can be asked of a variable, from its uses alone.
import { countWhile } from '../../syntax/sorted';
import type { Variable, Word } from '../../syntax/tree';
import { perSymbol, type PerlSymbol } from '../names/symbols';

export { assignedValue, assignedValues, isModification, soleModification } from '../names/references';
export { perSymbol, type PerlSymbol } from '../names/symbols';

const inTextOrder = perSymbol(({ references }) => references.toSorted((a, b) => a.start - b.start));

/** The first mention of a variable from an offset on. */
export function nextMention(symbol: PerlSymbol, offset: number): Variable | Word | undefined {
  const all = inTextOrder(symbol);
  return all[countWhile(all, ({ start }) => start < offset)];
}

/** Whether a reference to a variable is taken, through which any code may change it. */
export const isReferenced = perSymbol(({ references }) =>
  references.some((it) => {
    const { parent } = it.parent?.kind === 'subscript' || it.parent?.kind === 'declaration' ? it.parent : it;
    return parent?.kind === 'unary' && parent.operator === '\\';
  }),
);
