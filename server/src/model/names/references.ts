import { BUILTINS } from '../../syntax/keywords';
import { subAround } from '../../syntax/position';
import type { Expression, Node } from '../../syntax/tree';
import { closest } from '../../syntax/walk';
import { perSymbol, type PerlSymbol } from './symbols';

/** Builtins that change an argument, and which one; -1 stands for any. */
const CHANGED_ARGUMENT = new Map([
  ...['chomp', 'chop', 'map', 'grep', 'pipe', 'socketpair'].map((name) => [name, -1] as const),
  ...'undef push pop shift unshift splice delete tie open sysopen opendir socket accept substr'
    .split(' ')
    .map((name) => [name, 0] as const),
  ...['read', 'sysread', 'recv'].map((name) => [name, 1] as const),
]);

/** Whether this use of a variable may change it. A bare declaration does not. */
export function isModification(node: Node): boolean {
  const { parent } = node;
  switch (parent?.kind) {
    case 'list':
    case 'ternary':
      return isModification(parent);
    case 'declaration':
      return parent.keyword === 'local' || isModification(parent);
    case 'subscript':
      return parent.base === node && isModification(parent);
    case 'assignment':
      return parent.target === node;
    case 'unary':
      return parent.operator === '++' || parent.operator === '--' || parent.operator === '\\';
    case 'binary': {
      const [subject, pattern] = parent.operands;
      return (
        subject === node &&
        pattern.kind === 'pattern' &&
        pattern.replacement !== undefined &&
        !pattern.flags.includes('r')
      );
    }
    case 'foreach':
      return true;
    case 'call': {
      const position = BUILTINS.has(parent.name) ? CHANGED_ARGUMENT.get(parent.name) : undefined;
      return position === -1 || (position !== undefined && parent.args[position] === node);
    }
    default:
      return false;
  }
}

/** The one use that gives a variable its value, if no other can change it and it always runs. */
export const soleModification = perSymbol((symbol: PerlSymbol): Node | undefined => {
  const isSetByPerl = !symbol.declaration && /^.(?:\W|[_ab\d]$|ENV$|ARGV$|STD)/.test(symbol.name);
  if (symbol.hasHiddenUses || isSetByPerl) return undefined;
  const modifications = symbol.references.filter(isModification);
  const [only] = modifications;
  if (!only || modifications.length > 1 || only.parent?.kind === 'unary') return undefined;
  if (only === symbol.declaration) return only;
  return closest(only, (node) => node.kind === 'branch' || (node.kind === 'block' && node.parent !== undefined))
    ? undefined
    : only;
});

/** The expression that is assigned to this very use of a variable. */
export function assignedValue(node: Node): Expression | undefined {
  const target = node.parent?.kind === 'declaration' ? node.parent : node;
  return target.parent?.kind === 'assignment' && target.parent.target === target ? target.parent.value : undefined;
}

/** Whether a variable may change while code runs that the flow does not see. */
export const isVolatile = perSymbol(
  (symbol): boolean =>
    symbol.hasHiddenUses ||
    symbol.isSpecial ||
    symbol.references.some((it) => {
      if (!isModification(it)) return false;
      if (it.parent?.kind === 'unary' && it.parent.operator === '\\') return true;
      const sub = subAround(it);
      return sub !== undefined && (!symbol.declaration || sub !== symbol.owner);
    }),
);

/** All that is assigned to a variable, anywhere. */
export const assignedValues = perSymbol(({ references }): Expression[] =>
  references.flatMap((it) => assignedValue(it) ?? []),
);
