import { AUTODIE_TAGS, MODULES, UNRELATED_MODULES } from '../../reference/modules';
import type { Expression, Use } from '../../syntax/tree';
import { literalText, membersOf } from '../../syntax/walk';

/** What a `use` asks for: nothing for `use X;`, and `undefined` in place of an item that is not a plain string. */
export function requestsOf(use: Use): (string | undefined)[] | undefined {
  const textOf = (item: Expression): string | undefined =>
    item.kind === 'unary' && item.operator === '-' && item.operand.kind === 'word'
      ? `-${item.operand.name}`
      : literalText(item);
  return use.args && membersOf(use.args).map(textOf);
}

/** The names that a `use` imports, and whether it may import others that matter. */
export function importsOf(use: Use): { names: string[]; isOpen: boolean } {
  const { module } = use;
  const requests = requestsOf(use);
  if (/^v?\d/.test(module) || use.keyword === 'no') return { names: [], isOpen: false };
  if (UNRELATED_MODULES.has(module) && module !== 'subs') {
    return {
      names: /^[a-z]|^Fatal$/.test(module) ? [] : (requests?.filter((name) => name !== undefined) ?? []),
      isOpen: false,
    };
  }
  const known = MODULES.get(module)?.exports;
  if (!requests) return { names: known?.byDefault ?? [], isOpen: !known };
  const lists = requests.map((request) => {
    if (request !== undefined && /^[&$@%*]?\w+$/.test(request)) return [request.replace(/^&/, '')];
    return request === ':DEFAULT' ? known?.byDefault : request?.startsWith(':') ? known?.tags?.[request] : undefined;
  });
  const names = lists.flatMap((list) => list ?? []);
  const isOpen = lists.includes(undefined);
  // A module with an `import` of its own may take its arguments as options and export what it likes.
  return {
    names,
    isOpen: isOpen || (!known && module !== 'subs' && requests.length > 0 && /^(?:Test|Mojo|Moo|Dancer)/.test(module)),
  };
}

/** The builtins that a `use autodie` or `use Fatal` makes fatal. */
export function fatalFunctionsOf(use: Use): string[] {
  const requests = requestsOf(use) ?? (use.module === 'Fatal' ? [] : [':default']);
  return requests.flatMap(
    (request = ':default') => AUTODIE_TAGS.get(/^:v?\d/.test(request) ? ':default' : request) ?? [request],
  );
}

/** Whether a `use` turns bareword handles off or on; nothing if it leaves them as they are. */
export function barewordsForbiddenBy(use: Use): boolean | undefined {
  const { module, keyword } = use;
  if (module === 'feature') {
    const isNamed = requestsOf(use)?.some(
      (it) => it === 'bareword_filehandles' || (it === ':all' && keyword === 'use'),
    );
    return isNamed ? keyword === 'no' : undefined;
  }
  // `v5.38`, `5.38.0` and `5.038` are one version.
  const minor = /(?<=^v5\.)\d+|(?<=^5\.)(?:\d+(?=\.)|0\d\d)/.exec(module)?.[0];
  return keyword === 'use' && minor !== undefined ? Number(minor) >= 38 : undefined;
}
