import type { Model } from '../../model/model';
import type { IoCall, Opening } from '../../model/queries/calls';
import { writtenMode } from '../../model/queries/openings';
import { readMode } from '../../reference/modeText';
import { statementOf } from '../../syntax/surroundings';
import type { Span } from '../../syntax/tree';
import type { Edit } from '../rule';
import { cannot, namePath } from './complaints';
import { insert, insertAfter, replace } from './edits';
import { addImports } from './imports';
import { dieWord } from './orDie';
import { singleQuoted } from './strings';

export function addLayer(call: IoCall | undefined, layer: string): Edit | undefined {
  const mode = writtenMode(call);
  return mode && replace(mode.node, singleQuoted(mode.text.trim() + layer));
}

/** Turns a three-argument `open` with no layers into `sysopen`. */
export function toSysopen(model: Model, call: IoCall, flags: string[]): Edit[] | undefined {
  const { node } = call;
  const mode = writtenMode(call);
  const path = call.args[2]?.node;
  const imports = addImports(model, node.start, ...flags);
  if (node.kind !== 'call' || !mode || !path || !imports || call.args.length > 3) return undefined;
  const between: Span = { start: mode.node.end, end: path.start };
  if (readMode(mode.text)?.rest.trim() || model.source(between).includes('#')) return undefined;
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

/** Empties the file of `open` after the statement that `use` is in. */
export function addTruncate(model: Model, use: IoCall, open: IoCall | undefined): Edit | undefined {
  const name = handleName(model, use);
  const statement = statementOf(use.node);
  if (!name || statement.kind !== 'statement') return undefined;
  const message = cannot(model, ['empty ', ...namePath(model, open, use.node, 'the file')]);
  return insertAfter(model, statement, `truncate ${name}, 0 or ${dieWord(model, use.node)} ${message};`);
}

export function binmodeAfter(
  model: Model,
  open: IoCall,
  code = `binmode ${handleName(model, open) ?? ''};`,
): Edit | undefined {
  const statement = statementOf(open.node);
  return statement.kind === 'statement' && handleName(model, open) ? insertAfter(model, statement, code) : undefined;
}

/** Gives a handle a layer, in its mode or else by a `binmode`. */
export function withLayer(model: Model, opening: Opening, layer: string): Edit | undefined {
  const open = model.openerOf(opening);
  return (
    open &&
    (addLayer(open, layer) ??
      binmodeAfter(model, open, `binmode ${handleName(model, open) ?? ''}, ${singleQuoted(layer)};`))
  );
}
