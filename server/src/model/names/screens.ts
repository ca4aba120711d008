import { memoize } from '../../common/collections';
import { soundsLike } from '../../reference/guesses';
import { acceptsOnlyWords } from '../../syntax/patterns';
import { conditionAround } from '../../syntax/position';
import type { Binary, Call, Node, Pattern } from '../../syntax/tree';
import { literalText, outermost } from '../../syntax/walk';
import { Names } from './names';
import { rowOf } from './rows';

// What code does to keep a harmful value out. A screen is plain data, so that a summary can hold it.

/** `vet` is a test that cannot be tried, and so is taken to be sound. A `rewrite` with no `by` puts in what is not known. */
export type Screen =
  | { kind: 'vet' }
  | { kind: 'match'; regex: string; flags: string }
  | { kind: 'rewrite'; regex: string; flags: string; by: string | undefined };

export const VET: Screen = { kind: 'vet' };

/** What `basename` does, and a `split` at slashes to each of its fields. */
export const LAST_NAME: Screen = { kind: 'rewrite', regex: '.*/', flags: '', by: '' };

/** What a function does that quotes a value, or makes something else of it. */
export const REWRITE_ALL: Screen = { kind: 'rewrite', regex: '.', flags: '', by: undefined };

export const screenOf = memoize((pattern: Pattern): Screen => {
  const { operator, regex, flags, interpolated, replacement } = pattern;
  if (interpolated.length > 0) return operator === 'm' ? VET : REWRITE_ALL;
  if (operator === 'm') return { kind: 'match', regex, flags: flags.replace('g', '') };
  const by = literalText(replacement);
  // `1 while s///` goes on until nothing is left to find.
  if (operator === 's') return { kind: 'rewrite', regex, flags, by: isRepeated(pattern) ? undefined : by };
  const characters = `[${flags.includes('c') ? '^' : ''}${regex.replace(/\\.|[\]^]/g, (it) => it.padStart(2, '\\'))}]`;
  // With nothing to put in, `tr` only counts.
  return by === '' && !flags.includes('d')
    ? { kind: 'match', regex: characters, flags: '' }
    : { kind: 'rewrite', regex: characters, flags: 'g', by: by?.slice(0, 1) };
});

export const passesOnlyWords = (screen: Screen): boolean => screen.kind === 'match' && acceptsOnlyWords(screen.regex);

const isRepeated = (pattern: Pattern): boolean =>
  conditionAround(pattern.parent?.kind === 'binary' ? pattern.parent : pattern)?.kind === 'while';

/** A test of these tells only whether there is a value. */
const TELLS_NOTHING = /^(?:defined|length|ref|return|print|printf|say|die|warn)$/;
const PASSES_ON = /^(?:lc|uc|fc|scalar|join|sprintf)$/;

/** Whether the program decides something by a value, in a way that is no literal pattern and no file operation. */
export function isVetted(names: Names, value: Node): boolean {
  let isLookedAt = false;
  for (let node = value, { parent } = node; parent; node = parent, parent = node.parent) {
    switch (parent.kind) {
      case 'branch':
      case 'while':
        return isLookedAt && parent.condition === node;
      case 'ternary':
      case 'logical':
        if (isLookedAt && node !== (parent.kind === 'ternary' ? parent.whenFalse : parent.operands.at(-1))) return true;
        break;
      case 'subscript':
        if (parent.index !== node && !isLookedAt) return false;
        isLookedAt = true;
        break;
      case 'call':
      case 'method': {
        const row = rowOf(names, parent);
        if (TELLS_NOTHING.test(parent.name) || (row?.does ?? row?.opens)) return false;
        if (parent.kind === 'method' && parent.invocant === node && !isLookedAt) return false;
        isLookedAt ||= !PASSES_ON.test(parent.name);
        break;
      }
      case 'binary':
        if (parent.operator === '.') break;
        if (!isLookedAt && tellsLittle(parent)) return false;
        isLookedAt = true;
        break;
      case 'statement':
        // The block of `grep`, `first` or `any`.
        if (isLookedAt && node.kind === 'binary' && parent.parent?.parent?.kind === 'call') return true;
        return 'name' in node && isLookedAt && !names.subCalledBy(node as Call) && soundsLike(node.name, 'checking');
      case 'assignment':
        if (parent.target === node) return false;
        break;
      case 'list':
      case 'unary':
      case 'string':
        break;
      default:
        return false;
    }
  }
  return false;
}

/** A literal pattern is a screen of its own, and a comparison with dots or with nothing keeps out just that. */
function tellsLittle({ operands }: Binary): boolean {
  return operands.some((it) => it.kind === 'pattern' || /^\.*$/.test(literalText(it) ?? 'x'));
}

/** The screen that stands at one mention of a value. */
export function screenAt(names: Names, mention: Node): Screen | undefined {
  const whole = outermost(mention);
  const [subject, pattern] = whole.parent?.kind === 'binary' ? whole.parent.operands : [];
  if (subject === whole && pattern?.kind === 'pattern')
    return pattern.flags.includes('r') ? undefined : screenOf(pattern);
  return isVetted(names, mention) ? VET : undefined;
}
