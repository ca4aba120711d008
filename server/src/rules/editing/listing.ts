import type { Model } from '../../model/model';
import { mayHoldWildcard } from '../../model/queries/shownValues';
import { expressionsIn, type Template } from '../../syntax/template';
import type { Node } from '../../syntax/tree';
import { cannot } from './complaints';
import { dieWord } from './orDie';
import { expressionFor, quote } from './strings';

/** A variable name that hides none that is in use at a node. */
export function unusedName(model: Model, wanted: string, at: Node): string {
  let name = wanted;
  for (let n = 2; model.names.visible(name, at.start); n++) name = wanted + String(n);
  return name;
}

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
  const handle = unusedName(model, '$dh', at);
  const body = wildcard.replaceAll('.', '\\.').replaceAll('*', '.*').replaceAll('?', '.');
  const pattern = wildcard === '*' ? '!/\\A\\./' : `/\\A${/^[*?]/.test(wildcard) ? '(?!\\.)' : ''}${body}\\z/s`;
  const open = `opendir my ${handle}, ${path} or ${dieWord(model, at)} ${cannot(model, ["list '", ...directory, "'"])}`;
  return `do { ${open}; ${prefix.length > 0 ? `map { ${item} } ` : ''}sort grep { ${pattern} } readdir ${handle} }`;
}
