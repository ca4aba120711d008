import { memoize } from '../../common/collections';
import { isCallOf, subAround } from '../../syntax/position';
import type { Node, Sub } from '../../syntax/tree';
import { closest, contains, forEachChild, literalText } from '../../syntax/walk';
import { Names } from './names';
import { assignedValues } from './references';
import { perSymbol, type PerlSymbol } from './symbols';
import { isSelf } from './units';

// The subs that run though no call names them: handlers, destructors and callbacks.

/** Perl calls these by itself. */
const IS_IMPLICIT = /^(?:DESTROY|DEMOLISH|AUTOLOAD|FETCH|STORE|PRINTF?|WRITE|READ(?:LINE)?|CLOSE|UNTIE)$/;

/** The subs that are put in `%SIG`: written there, or named, or held in a variable. */
export const signalHandlers = memoize((names: Names): Set<Sub> => {
  const handlers = new Set<Sub>();
  const search = (code: Node, followsVariables: boolean): void => {
    if (code.kind === 'sub') {
      handlers.add(code);
      return;
    }
    const name = code.kind === 'call' || code.kind === 'word' ? code.name : literalText(code);
    const sub = name === undefined ? undefined : names.subs.get(names.qualify(name, code.start))?.sub;
    if (sub) handlers.add(sub);
    if (code.kind === 'variable' && followsVariables)
      for (const value of assignedValues(names.symbols.of(code))) search(value, false);
    forEachChild(code, (child) => {
      search(child, followsVariables);
    });
  };
  for (const signals of names.symbols.findGlobal('%', 'SIG')?.references ?? []) {
    const assignment = closest(signals, ({ kind }) => kind === 'assignment');
    if (assignment?.kind === 'assignment' && contains(assignment.target, signals)) search(assignment.value, true);
  }
  for (const { module, args } of names.uses) if (args && /^(?:sigtrap|overload)$/.test(module)) search(args, true);
  return handlers;
});

/** The subs that may run between any two statements, with all that they call. */
export const implicitSubs = memoize((names: Names): Set<Sub> => {
  const subs = new Set(signalHandlers(names));
  for (const { sub } of names.subs.values())
    if (sub && IS_IMPLICIT.test(sub.name?.replace(/.*::/, '') ?? '')) subs.add(sub);
  return withCallees(names, subs);
});

/** Adds all the subs that some call, by name or as a method of `$self`. */
export function withCallees(names: Names, subs: Set<Sub>): Set<Sub> {
  for (const sub of subs) {
    const { terms = [], methods = [] } = names.units.get(sub) ?? {};
    for (const { name, start } of [...terms, ...methods.filter(({ invocant }) => isSelf(invocant))]) {
      const callee = names.subs.get(names.qualify(name, start))?.sub;
      if (callee) subs.add(callee);
    }
  }
  return subs;
}

/** The subs that open a handle. */
const reopeners = perSymbol(({ references }: PerlSymbol) => [
  ...new Set(references.filter((it) => isCallOf(it.parent, 'open', 'sysopen', 'opendir')).map(subAround)),
]);

/** Whether such a sub opens a handle that other code uses too. */
export function isChangedImplicitly(names: Names, symbol: PerlSymbol): boolean {
  const subs = implicitSubs(names);
  return subs.size > 0 && symbol.isShared && reopeners(symbol).some((sub) => sub && subs.has(sub));
}
