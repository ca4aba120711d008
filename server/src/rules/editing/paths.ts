import { Model } from '../../model/model';
import type { PathUse } from '../../model/queries/calls';
import { literalsOf } from '../../model/queries/dataFiles';
import { statementOf } from '../../syntax/position';
import type { Node, Quoted } from '../../syntax/tree';
import { allInside } from '../../syntax/walk';
import type { Edit, Repair } from '../rule';
import { replace } from './edits';
import { fixOf, withheld } from './repairs';

/** Writes another name in the literals of a path, and in the message of its statement. */
export function respell(model: Model, use: PathUse, written: string, meant: string): Repair {
  // Other characters mean something in some kinds of quotes.
  if (!/^[\w .-]+$/.test(written + meant)) return withheld('The name has characters that would need quoting.');
  const name = new RegExp(`(?<![\\w.-])${written.replaceAll('.', '\\.')}(?![\\w-]|\\.\\w)`, 'g');
  const editsIn = (text: Node): Edit[] =>
    Array.from(model.source(text).matchAll(name), ({ index }) =>
      replace({ start: text.start + index, end: text.start + index + written.length }, meant),
    );
  const literals = literalsOf(model, use);
  if (literals.flatMap(editsIn).length === 0)
    return withheld('The name is put together of parts, or written elsewhere.');
  const statement = statementOf(use.node);
  const messages = statement.kind === 'statement' ? allInside(statement, ({ kind }) => kind === 'text') : [];
  return fixOf(`Write ${meant}`, [...new Set([...literals, ...messages])].flatMap(editsIn));
}

export function withForwardSlashes(model: Model, string: Quoted): Edit {
  const body = model.source(string.body);
  return replace(
    string.body,
    body.replace(/\\\\|\\(?=\w)/g, '/').replace(/^\/(?!\/)/, body.startsWith('\\\\') ? '//' : '/'),
  );
}
