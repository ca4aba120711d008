// The text of the `die` that a fix adds.
import type { Model } from '../../model/model';
import type { IoCall, Opening } from '../../model/queries/calls';
import { writtenPath } from '../../model/queries/openings';
import { isModification, perSymbol, type PerlSymbol } from '../../model/queries/variables';
import { lastFrom } from '../../syntax/sorted';
import { expressionsIn, isPlainScalar, templateOf, variablesIn, type Template } from '../../syntax/template';
import type { Expression, Node } from '../../syntax/tree';
import { literalText, unwrap } from '../../syntax/walk';
import { canInterpolate, ERRNO, quote, type Code } from './strings';

/** Arithmetic on plain scalars, which can be worked out twice. */
function isSum(node: Expression): boolean {
  const inner = unwrap(node);
  const isOperand = (it: Expression): boolean => it.kind === 'number' || isPlainScalar(it);
  return inner.kind === 'binary' && /^[-+]$/.test(inner.operator) && inner.operands.every(isOperand);
}

/** Whether a template can be written again at another place, and mean the same. */
export function canRepeat(model: Model, template: Template, from: Node, at: Node): boolean {
  if (!expressionsIn(template).every((node) => canInterpolate(model, node))) return false;
  if (from === at) return true;
  return expressionsIn(template)
    .flatMap(variablesIn)
    .every((variable) => {
      const symbol = model.names.symbols.of(variable);
      const isChanged = (lastFrom(modificationsOf(symbol), at.start)?.start ?? 0) > from.end;
      return /^[a-z]/i.test(variable.name) && model.names.visible(symbol.name, at.start) === symbol && !isChanged;
    });
}

const modificationsOf = perSymbol(({ references }: PerlSymbol) =>
  references.filter(isModification).sort((a, b) => a.start - b.start),
);

export type Wording = (Template[number] | Code)[];

function inQuotes(model: Model, path: Template | undefined, from: Node, at: Node): Wording | undefined {
  const isOwnSum = (piece: Template[number]): piece is Expression =>
    from === at && typeof piece === 'object' && isSum(piece);
  if (
    !path?.length ||
    !canRepeat(
      model,
      path.filter((piece) => !isOwnSum(piece)),
      from,
      at,
    )
  )
    return undefined;
  const pieces = path.map((piece) => (isOwnSum(piece) ? { code: `" . (${model.source(unwrap(piece))}) . "` } : piece));
  return ["'", ...pieces, "'"];
}

/** `$name` for `$name =~ s/\s+\z//r`. */
function untrimmed(piece: Template[number]): Template[number] {
  const [subject, pattern] = typeof piece === 'object' && piece.kind === 'binary' ? piece.operands : [];
  const isTrim = pattern?.kind === 'pattern' && pattern.flags === 'r' && literalText(pattern.replacement) === '';
  return isTrim && subject ? subject : piece;
}

/** The path of a call in quotes, for a message at a node; or a plain word if it cannot be repeated there. */
export function namePath(model: Model, call: IoCall | undefined, at: Node, otherwise: string): Wording {
  const isTopic = call?.paths[0]?.node === at && call.node === at;
  if (isTopic) return ["'", { code: '$_' }, "'"];
  return (call && inQuotes(model, writtenPath(call)?.map(untrimmed), call.node, at)) ?? [otherwise];
}

/** The second path of `rename` and its like. */
export function nameTarget(model: Model, { args, node }: IoCall): Wording | undefined {
  return inQuotes(model, args[1] && templateOf(args[1].node), node, node);
}

/** `"Cannot ...: $!"`. */
export function cannot(model: Model, action: Wording): string {
  return quote(model, ['Cannot ', ...action, ': ', ERRNO]) ?? '$!';
}

/** Why the `close` of a handle failed. For a command that ran and failed, `$!` is empty and `$?` tells. */
export function cannotClose(model: Model, opening: Opening, at: Node): string {
  const open = model.openerOf(opening);
  if (opening.kind !== 'pipe') return cannot(model, ['close ', ...namePath(model, open, at, 'the file')]);
  const failed = quote(model, [...namePath(model, open, at, 'The command'), ' failed: ']) ?? "''";
  return `${failed}, $! || ($? & 127 ? 'signal ' . ($? & 127) : 'exit status ' . ($? >> 8))`;
}
