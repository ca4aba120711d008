// The text of the `die` that a fix adds.
import type { Model } from '../../model/model';
import { rowOf, type IoCall, type Opening } from '../../model/queries/calls';
import { writtenPath } from '../../model/queries/openings';
import { isModification, perSymbol, type PerlSymbol } from '../../model/queries/variables';
import { soundsLike } from '../../reference/guesses';
import { isListTarget } from '../../syntax/context';
import { lastFrom } from '../../syntax/sorted';
import { expressionsIn, templateOf, variablesIn, type Template } from '../../syntax/template';
import type { Call, Expression, MethodCall, Node } from '../../syntax/tree';
import { findInside, unwrap } from '../../syntax/walk';
import { canInterpolate, ERRNO, quote, type Code } from './strings';

const COMPUTES_PATH = /^(?:joined|tidied|baseName|parent|part)$/;

export function onlyComputes({ names }: Model, call: Call | MethodCall): boolean {
  return (
    /^(?:lc|uc|lcfirst|ucfirst|sprintf|join|substr|scalar)$/.test(call.name) ||
    COMPUTES_PATH.test(rowOf(names, call)?.gives ?? '')
  );
}

/** Whether an expression gives the same when it is worked out once more, straight after. */
function isRepeatable(model: Model, expression: Expression): boolean {
  const differs = (node: Node): boolean => {
    if (node.kind === 'call') return !onlyComputes(model, node);
    if (node.kind === 'method')
      return (
        node.name === '' || soundsLike(node.name, 'movingOn') || (node.args.length > 0 && !onlyComputes(model, node))
      );
    if (node.kind === 'unary') return /^(?:\+\+|--|\\)$/.test(node.operator);
    if (node.kind === 'string') return node.form === 'heredoc';
    if (node.kind === 'word') return model.names.subCalledBy(node) !== undefined;
    return !/^(?:variable|subscript|dereference|block|statement|text|number|binary|logical|ternary|list)$/.test(
      node.kind,
    );
  };
  const source = model.source(expression);
  // Inside a string, code is written with that string's escapes.
  const isInString = expression.parent?.kind === 'string' && source.includes('\\');
  return (
    source.length <= 80 &&
    !/[\n#]/.test(source) &&
    !isInString &&
    !isListTarget(unwrap(expression)) &&
    !findInside(expression, differs)
  );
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
  const isOwnCode = (piece: Template[number]): piece is Expression =>
    from === at && typeof piece === 'object' && !canInterpolate(model, piece) && isRepeatable(model, piece);
  if (
    !path?.length ||
    !canRepeat(
      model,
      path.filter((piece) => !isOwnCode(piece)),
      from,
      at,
    )
  )
    return undefined;
  const codeOf = (piece: Expression): Code => {
    const node = unwrap(piece);
    const isTerm = /^(?:variable|subscript|method)$/.test(node.kind) || (node.kind === 'call' && node.hasParens);
    return { code: `" . ${isTerm ? model.source(node) : `(${model.source(node)})`} . "` };
  };
  return ["'", ...path.map((piece) => (isOwnCode(piece) ? codeOf(piece) : piece)), "'"];
}

/** The path of a call in quotes, for a message at a node; or a plain word if it cannot be repeated there. */
export function namePath(model: Model, call: IoCall | undefined, at: Node, otherwise: string): Wording {
  const isTopic = call?.paths[0]?.node === at && call.node === at;
  if (isTopic) return ["'", { code: '$_' }, "'"];
  return (call && inQuotes(model, writtenPath(call), call.node, at)) ?? [otherwise];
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
  if (opening.kind !== 'pipe') return cannot(model, ['close ', ...namePath(model, open, at, fileOf(open))]);
  const failed = quote(model, [...namePath(model, open, at, 'The command'), ' failed: ']) ?? "''";
  return `${failed} . ($! || ($? & 127 ? 'signal ' . ($? & 127) : 'exit status ' . ($? >> 8)))`;
}

/** What to call a file whose path cannot be written again. */
export function fileOf(open: IoCall | undefined): string {
  const name = open?.handle?.symbol?.name.replace('*', '');
  return name === undefined ? 'the file' : `the file of ${name}`;
}
