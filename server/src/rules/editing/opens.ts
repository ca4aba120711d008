import type { Model } from '../../model/model';
import type { IoCall, Opening } from '../../model/queries/calls';
import { writtenMode } from '../../model/queries/openings';
import { readMode } from '../../reference/modeText';
import { statementOf } from '../../syntax/position';
import type { Span } from '../../syntax/tree';
import { Withheld, type Edit } from '../rule';
import { cannot, fileOf, namePath } from './complaints';
import { insert, insertAfter, replace } from './edits';
import { checkedStatement } from './failing';
import { addImports } from './imports';
import { NO_FIT, withheld, type Part } from './repairs';
import { singleQuoted } from './strings';

/** A layer in the mode takes the place of those that `use open` or `-C` would give. */
export function addLayer(call: IoCall | undefined, layer: string): Edit | undefined {
  const mode = writtenMode(call);
  return mode && replace(mode.node, singleQuoted(mode.text.trim() + layer));
}

/** Turns a three-argument `open` with no layers into `sysopen`. */
export function toSysopen(model: Model, call: IoCall, flags: string[]): Part {
  const { node } = call;
  const mode = writtenMode(call);
  const path = call.args[2]?.node;
  if (node.kind !== 'call' || !mode || !path || call.args.length > 3)
    return withheld('Only an open with three arguments and its mode written out can become sysopen.');
  const between: Span = { start: mode.node.end, end: path.start };
  if (readMode(mode.text)?.rest.trim()) return withheld('The mode has layers, which sysopen does not take.');
  const imports = model.source(between).includes('#') ? NO_FIT : addImports(model, node.start, ...flags);
  if (imports instanceof Withheld) return imports;
  return [
    ...imports,
    insert(node.nameEnd - 'open'.length, 'sys'),
    replace({ start: mode.node.start, end: path.start }, ''),
    insert(path.end, `, ${flags.join(' | ')}`),
  ];
}

/** The handle of a call, as a later statement can name it. */
export function handleName(model: Model, { handle }: IoCall): string | undefined {
  const node = handle?.node.kind === 'declaration' ? handle.node.target : handle?.node;
  return node?.kind === 'variable' || node?.kind === 'word' ? model.source(node) : undefined;
}

/** Empties the file of `open`, by the handle that `use` has. `place` puts the new statement where it belongs. */
export function addTruncate(
  model: Model,
  use: IoCall,
  open: IoCall | undefined,
  place: (code: string) => Part,
): Part[] {
  const name = handleName(model, use);
  if (!name) return [NO_FIT];
  // The `truncate` of autodie takes a bareword for the name of a file.
  const handle = /^\w/.test(name) && model.names.isFatal('truncate', use.node.start) ? `\\*${name}` : name;
  const message = cannot(model, ['empty ', ...namePath(model, open, use.node, fileOf(open))]);
  const { code, imports } = checkedStatement(model, use.node, 'truncate', `${handle}, 0`, message);
  return [imports, place(code)];
}

export function binmodeAfter(model: Model, open: IoCall, code = `binmode ${handleName(model, open) ?? ''};`): Part {
  const statement = statementOf(open.node);
  return statement.kind === 'statement' && handleName(model, open)
    ? insertAfter(model, statement, code)
    : withheld('The open is part of a larger statement, so there is no place for a binmode after it.');
}

/** Adds a layer to those that a handle has: in its mode, or by a `binmode` where that would drop the default ones. */
export function withLayer(model: Model, opening: Opening, layer: string): Part {
  const open = model.openerOf(opening);
  if (!open) return withheld('The file is opened in another file.');
  const hasDefaults = model.names.regionAt(open.node.start).hasDefaultLayers || /^#!.*\s-\w*C/.test(model.text);
  const inMode = hasDefaults && opening.layers === '' ? undefined : addLayer(open, layer);
  return inMode ?? binmodeAfter(model, open, `binmode ${handleName(model, open) ?? ''}, ${singleQuoted(layer)};`);
}
