import type { Model } from '../../model/model';
import { isForWindows, mayRunOnWindows } from '../../model/queries/platform';
import { mayHoldWildcard } from '../../model/queries/shownValues';
import { expressionsIn, type Template } from '../../syntax/template';
import type { Node } from '../../syntax/tree';
import { cannot } from './complaints';
import { unusedName } from './edits';
import { failingAt } from './failing';
import { expressionFor, quote } from './strings';

/** An expression that lists the names in a directory that match a wildcard, sorted, with `opendir` and `readdir`. */
export function listing(
  model: Model,
  at: Node,
  directory: Template,
  wildcard: string,
  prefix: Template,
): string | undefined {
  const path = expressionFor(model, directory);
  const item = quote(model, [...prefix, { code: '$_' }]);
  if (!path || !item || !/^[\w.*?-]+$/.test(wildcard) || /\$\{?_\b/.test(path)) return undefined;
  if (expressionsIn(directory).some((value) => mayHoldWildcard(model, value))) return undefined;
  // There a glob ignores case, and a pattern cannot do so on one system alone.
  if (mayRunOnWindows(model) && !isForWindows(model) && /[a-z]/i.test(wildcard)) return undefined;
  const handle = unusedName(model, '$dh', at);
  const body = wildcard.replaceAll('.', '\\.').replaceAll('*', '.*').replaceAll('?', '.');
  const pattern =
    wildcard === '*'
      ? '!/\\A\\./'
      : `/\\A${/^[*?]/.test(wildcard) ? '(?!\\.)' : ''}${body}\\z/s${isForWindows(model) ? 'i' : ''}`;
  const { code, imports } = failingAt(model, at, 'opendir', cannot(model, ["list '", ...directory, "'"]));
  if (imports.length > 0) return undefined;
  const open = `opendir my ${handle}, ${path} or ${code}`;
  return `do { ${open}; ${prefix.length > 0 ? `map { ${item} } ` : ''}sort grep { ${pattern} } readdir ${handle} }`;
}
