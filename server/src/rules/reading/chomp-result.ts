import type { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { isTopic } from '../../model/queries/topic';
import { assignmentOf, headOf, isCallOf, isWholeStatement, statementOf, targetOf } from '../../syntax/position';
import { isSameCode } from '../../syntax/shape';
import { isPlainScalar } from '../../syntax/template';
import type { Expression, Node } from '../../syntax/tree';
import { findInside, outermost, unwrap } from '../../syntax/walk';
import { insert, insertAfter, insertBefore, replace } from '../editing/edits';
import { fixOf, withheld } from '../editing/repairs';
import type { Repair, Report, Rule } from '../rule';

const SAYS_COUNT = /char|remov|chomp|count|byte|newline|number|length|return|result/i;

export const chompResult: Rule = {
  id: 'chomp-result',
  level: 'warning',
  summary: 'The result of `chomp` is used as if it were the text.',
  why: '`chomp` changes its variable in place, and returns how many characters it removed. The text becomes `1` or `0`. It is an error where it has no variable to change, as in `chomp(<STDIN>)` or `chomp my $line = <STDIN>`, which do not compile.',
  silentOn: 'A result that is tested, or that arithmetic or a message shows to be meant as a count.',
  bad: 'my $line = <STDIN>;\n$line = chomp($line);\nprint "[$line]\\n";',
  good: 'my $line = <STDIN>;\nchomp($line);\nprint "[$line]\\n";',
  fix: 'Unsafe: chomps first, and then uses the variable.',
  change: 'gives the text, not a count',
  *check(model) {
    for (const call of model.callsTo('chomp')) {
      const slip = slipIn(call);
      if (slip) yield slip;
      if (slip ?? !isTakenForText(model, call)) continue;
      yield {
        at: headOf(call.node),
        message: 'chomp returns how many characters it removed, not the text. Chomp first, then use the variable.',
        fix: () => chompFirst(model, call),
      };
    }
  },
};

function mapAround(node: Node): Node | undefined {
  const block = node.parent?.kind === 'statement' ? node.parent.parent : undefined;
  const owner = block?.kind === 'block' && block.statements.at(-1) === node.parent ? block.parent : undefined;
  return isCallOf(owner, 'map') ? owner : undefined;
}

/** Whether the chomped variable is never looked at again, so that only the count is left. */
function isTextLost(model: Model, { node, args: [argument] }: IoCall): boolean {
  const variable = argument?.node.kind === 'assignment' ? targetOf(argument.node) : argument?.node;
  // What a call gives is in no variable at all.
  if (variable?.kind === 'method' || (variable?.kind === 'call' && variable !== node)) return true;
  const symbol = variable?.kind === 'variable' ? model.names.symbols.of(variable) : undefined;
  return (
    symbol?.declaration !== undefined && !symbol.isShared && symbol.references.every(({ start }) => start < node.end)
  );
}

function speaksOfCount(code: Node): boolean {
  return findInside(code, (node) => node.kind === 'text' && SAYS_COUNT.test(node.value)) !== undefined;
}

function isUsedAsCount(model: Model, target: Expression): boolean {
  const uses =
    target.kind === 'variable' ? model.names.symbols.of(target).references.filter((it) => it.start > target.end) : [];
  const isCounted = (use: Node): boolean => {
    const { parent } = outermost(use);
    const isNumeric =
      (parent?.kind === 'binary' || parent?.kind === 'assignment') && /^(?:[-+*/<>]=?|[=!]=)$/.test(parent.operator);
    return (
      isNumeric ||
      /^(?:branch|while|logical|unary|ternary)$/.test(parent?.kind ?? '') ||
      speaksOfCount(statementOf(use))
    );
  };
  return uses.length === 0 || uses.some(isCounted);
}

function isTakenForText(model: Model, call: IoCall): boolean {
  const { node, args } = call;
  const { parent } = outermost(node);
  const assignment = assignmentOf(node);
  if (assignment) {
    const target = targetOf(assignment);
    return (
      (args[0]?.node === node ? isTopic(target) : isSameCode(target, args[0]?.node)) ||
      (isTextLost(model, call) && !isUsedAsCount(model, targetOf(assignment)))
    );
  }
  const map = mapAround(node);
  if (map) return map.parent?.kind !== 'statement';
  if (isCallOf(parent, 'return')) return isTextLost(model, call);
  if (model.outcomeOf(call).fate === 'returned') return isTextLost(model, call) && args[0]?.node.kind === 'assignment';
  const isText = parent?.kind === 'binary' && /^(?:\.|eq|ne|=~|!~)$/.test(parent.operator);
  if (!isText && !isCallOf(parent, 'print', 'say', 'push', 'split', 'open', 'lc', 'uc')) return false;
  return !speaksOfCount(parent);
}

function chompFirst(model: Model, { node, args }: IoCall): Repair {
  const title = 'Chomp first, then use the text';
  const chomped = args[0]?.node as Expression;
  const isImplied = chomped === node;
  const declared = chomped.kind === 'assignment' && isWholeStatement(node) ? targetOf(chomped) : undefined;
  if (declared && isPlainScalar(declared))
    return fixOf(title, insertAfter(model, statementOf(node), `return ${model.source(declared)};`));
  if (args.length > 1 || (!isImplied && !isPlainScalar(chomped)))
    return withheld('What is chomped is more than one plain variable.');
  const name = isImplied ? '$_' : model.source(chomped);
  if (mapAround(node)) return fixOf(title, insert(node.end, `; ${name}`));
  const assignment = assignmentOf(node);
  if (
    assignment &&
    (isImplied ? isTopic(assignment.target) : isSameCode(assignment.target, chomped)) &&
    assignment.parent?.kind === 'statement'
  ) {
    return fixOf(title, replace({ start: assignment.start, end: assignment.value.start }, ''));
  }
  const user = outermost(node).parent;
  if (!user || !isWholeStatement(user)) return fixOf(title, replace(node, `do { chomp ${name}; ${name} }`));
  return fixOf(title, insertBefore(model, statementOf(node), `chomp ${name};`), replace(node, name));
}

/** The two ways to chomp a read at once that perl rejects. */
function slipIn({ node, args: [argument] }: IoCall): Report | undefined {
  const assignment = node.parent?.kind === 'assignment' && node.parent.target === node ? node.parent : undefined;
  if (node.kind !== 'call' || !argument || !(assignment ?? unwrap(argument.node).kind === 'readline')) return undefined;
  return {
    at: headOf(node),
    level: 'error',
    message: `${assignment ? 'This assigns to the result of chomp' : 'chomp needs a variable to change'}, which does not compile. Write chomp(my $line = <STDIN>).`,
    fix: () =>
      assignment && !node.hasParens && argument.node !== node
        ? fixOf(
            'Put the assignment in parentheses',
            replace({ start: node.nameEnd, end: argument.node.start }, '('),
            insert(assignment.end, ')'),
          )
        : withheld('Only you can tell which variable should get the line.'),
  };
}
