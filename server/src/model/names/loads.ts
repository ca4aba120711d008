// The other code that a file asks for, as plain data.
import { memoize } from '../../common/collections';
import { isKnownModule } from '../../reference/modules';
import { isCallOf } from '../../syntax/position';
import type { Call } from '../../syntax/tree';
import { flatten, literalText, membersOf } from '../../syntax/walk';
import { importsOf, requestsOf } from './imports';
import { Names } from './names';
import { staticPath } from './staticPaths';

export interface Load {
  /** As Perl looks for it, so `A::B` is `A/B.pm`. Nothing where it cannot be told, or is no file of a project. */
  path: string | undefined;
  module: string | undefined;
  /** The package that asks. */
  packageName: string;
  /** What a `use` imports; nothing for the default. */
  requests: (string | undefined)[] | undefined;
  /** Whether it may define names that the asking text does not show. */
  isOpen: boolean;
}

function pathOfModule(module: string): string | undefined {
  return isKnownModule(module) || !/^[A-Za-z]\w*(?:::\w+)*$/.test(module)
    ? undefined
    : `${module.replaceAll('::', '/')}.pm`;
}

/** Nothing for `require 5.006`. */
export function loadAt(names: Names, { name, start, args: [argument] }: Call): Load | undefined {
  if (argument?.kind === 'number') return undefined;
  const { packageName } = names.regionAt(start);
  const isBare = name === 'require' && argument?.kind === 'string' && argument.form === 'bare';
  const module = isBare ? literalText(argument) : undefined;
  const path = module === undefined ? argument && staticPath(names, argument) : pathOfModule(module);
  return { path, module, packageName, requests: [], isOpen: module === undefined || !isKnownModule(module) };
}

export const loadsOf = memoize((names: Names): Load[] => {
  const uses = names.uses
    .filter(({ keyword, module }) => keyword === 'use' && !/^v?\d/.test(module))
    .map((use): Load => {
      const { module, start } = use;
      const { packageName } = names.regionAt(start);
      const { isOpen } = importsOf(use);
      return { path: pathOfModule(module), module, packageName, requests: requestsOf(use), isOpen };
    });
  const used = new Set(uses.map(({ module }) => module));
  const others = names.loads.flatMap((call) => loadAt(names, call) ?? []);
  return [...uses, ...others.filter(({ module }) => !module || !used.has(module))].filter(
    ({ path, isOpen }) => isOpen || path !== undefined,
  );
});

/** The folders that the file adds to `@INC`. */
export function includesOf(names: Names): string[] {
  const added = (names.symbols.findGlobal('@', 'INC')?.references ?? []).flatMap((it) =>
    isCallOf(it.parent, 'push', 'unshift') && it.parent.args[0] === it ? flatten(it.parent.args.slice(1)) : [],
  );
  const used = names.uses.flatMap(({ keyword, module, args }) =>
    keyword === 'use' && module === 'lib' && args ? membersOf(args).toSpliced(20) : [],
  );
  return [...used, ...added].flatMap((folder) => staticPath(names, folder) ?? []);
}

/** The full names of what the file calls, or may call, and does not define. */
export const foreignNames = memoize((names: Names): Set<string> => {
  const foreign = new Set<string>();
  for (const term of names.namedTerms) {
    const isClass = term.parent?.kind === 'method' && term.parent.invocant === term;
    if (isClass || names.subCalledBy(term)?.sub?.body) continue;
    const full = names.qualify(term.name, term.start);
    const module = names.importedFrom.get(full);
    if (!names.constants.has(full) && !(module && isKnownModule(module))) foreign.add(full);
  }
  return foreign;
});
