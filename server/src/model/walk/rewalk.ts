import { addTo, memoize } from '../../common/collections';
import { isListTarget } from '../../syntax/context';
import { isCallOf, subAround } from '../../syntax/position';
import { variablesIn } from '../../syntax/template';
import type { Node, Sub } from '../../syntax/tree';
import { Findings } from '../effects/flow';
import type { IoCall } from '../facts/ioCall';
import { objectClass } from '../facts/objectClass';
import { origin } from '../facts/origin';
import { mattersApartFrom, type Value } from '../facts/value';
import { Names } from '../names/names';
import { perSymbol, type PerlSymbol } from '../names/symbols';
import type { Unit } from '../names/units';
import type { Walk } from './reuse';

// Whether a sub is worth a second walk for what is known of the variables that are set once.

const mentionsBySub = perSymbol(({ references }) => {
  const mentions = new Map<Sub | undefined, Node[]>();
  for (const it of references) addTo(mentions, subAround(it), it);
  return mentions;
});

/** The calls that take more than data to print. */
const tellingCalls = memoize(({ calls }: Findings) => {
  const tells = ({ name, access, args }: IoCall): boolean =>
    name !== 'die' && (access !== 'write' || (name === 'printf' && args.length === 1));
  return new Set<Node>(calls.filter(tells).map(({ node }) => node));
});

const MAX_VARIABLES = 12;

/** Whether the text of a variable may come to such a call, or to `$/`, by the assignments in a sub. */
function mayReachCall(names: Names, sub: Sub | undefined, found: Findings, start: PerlSymbol): boolean {
  const holders = new Set([start]);
  for (const holder of holders) {
    if (holder.isSpecial || holders.size > MAX_VARIABLES) return true;
    for (const mention of mentionsBySub(holder).get(sub) ?? []) {
      for (let node = mention, { parent } = node; parent && parent !== sub; node = parent, parent = node.parent) {
        if (tellingCalls(found).has(parent) || (parent.kind === 'foreach' && parent.list === node && !parent.variable))
          return true;
        const target =
          parent.kind === 'assignment'
            ? parent.target
            : parent.kind === 'foreach' && parent.list === node
              ? parent.variable
              : isCallOf(parent, 'push', 'unshift')
                ? parent.args[0]
                : undefined;
        const [variable, ...more] = target && target !== node ? variablesIn(target) : [];
        for (const it of variable ? [variable, ...(target && isListTarget(target) ? more : [])] : [])
          holders.add(names.symbols.of(it));
        if (
          parent.kind === 'branch' ||
          (parent.kind === 'block' && parent.parent?.kind !== 'do' && parent.parent?.kind !== 'call')
        )
          break;
      }
    }
  }
  return false;
}

export function mayChangeFindings(
  names: Names,
  { sub }: Unit,
  { found }: Walk,
  symbol: PerlSymbol,
  value: Value | undefined,
): boolean {
  // A callee that reads it is told by itself.
  if (!value || !mentionsBySub(symbol).has(sub)) return false;
  if (mattersApartFrom(value, origin) || value.get(objectClass) || found.meetsLines) return true;
  return mayReachCall(names, sub, found, symbol);
}
