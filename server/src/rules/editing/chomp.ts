import type { Model } from '../../model/model';
import { canChompAtRead } from '../../model/queries/newlineUses';
import { contextOf, isListTarget, loopTestedBy } from '../../syntax/context';
import { assignmentOf, conditionAround, isWholeStatement, statementOf, targetOf } from '../../syntax/surroundings';
import { isPlainScalar } from '../../syntax/template';
import type { Body, Expression, Node } from '../../syntax/tree';
import { outermost } from '../../syntax/walk';
import type { Edit, Fix } from '../rule';
import { fixOf, insert, insertAfter, insertFirstIn, manually, wrap } from './edits';

const TRIM = ' =~ s/\\n\\z//r';

/** Takes the newline off a line: at the read, or where other code needs it, at the one `use` that does not. */
export function removeNewline(model: Model, read: Node, use?: Expression): Fix | undefined {
  if (canChompAtRead(model, read)) return fixOf('Add chomp at the read', chompAtRead(model, read));
  const isOperand = use && isPlainScalar(use) && /^(?:binary|call|fileTest|list)$/.test(use.parent?.kind ?? '');
  return isOperand
    ? fixOf('Remove the newline for this use', insert(use.end, TRIM))
    : manually(fixOf('Add chomp at the read, for every use of the line', chompAtRead(model, read)));
}

/** Takes the newline off what a read gives, as near to the read as can be. */
function chompAtRead(model: Model, read: Node): Edit[] | undefined {
  if (!read.parent) return undefined;
  const assignment = assignmentOf(read);
  if (assignment) return chompAssigned(model, assignment, targetOf(assignment));
  const whole = outermost(read);
  const loop = loopTestedBy(read) ?? (whole.parent?.kind === 'foreach' ? whole.parent : undefined);
  if (loop) {
    const variable = loop.kind === 'foreach' ? loop.variable : undefined;
    return chompFirstIn(model, loop.body, variable?.kind === 'declaration' ? variable.target : variable);
  }
  const context = contextOf(read);
  if (context === 'scalar') {
    const isOperator = read.kind !== 'call' || read.hasParens;
    return isOperator ? wrap(read, '', TRIM) : wrap(read, 'scalar(', `)${TRIM}`);
  }
  const isLast = whole.parent?.kind === 'call' && whole.parent.args.at(-1) === whole;
  return context === 'list' && isLast ? [insert(read.start, 'map { s/\\n\\z//r } ')] : undefined;
}

function chompFirstIn(model: Model, body: Body, variable: Expression | undefined): Edit[] {
  const name = variable && model.source(variable);
  if (body.kind === 'block') return [insertFirstIn(model, body, name ? `chomp ${name};` : 'chomp;')];
  return [insert(body.start, name ? `chomp(${name}), ` : 'chomp, ')];
}

function chompAssigned(model: Model, assignment: Expression, target: Expression): Edit[] | undefined {
  const whole = outermost(assignment);
  if (whole.parent?.kind === 'statement') return wrap(assignment, 'chomp(', ')');
  if (!isPlainScalar(target) && !(target.kind === 'variable' && isListTarget(target))) return undefined;
  const test = conditionAround(assignment);
  if (test && !test.isNegated && !/^(?:!|not\b)/.test(model.source(test.condition ?? test))) {
    return chompFirstIn(model, test.body, target);
  }
  const isChecked = whole.parent?.kind === 'logical' && isWholeStatement(whole.parent);
  return isChecked ? [insertAfter(model, statementOf(assignment), `chomp ${model.source(target)};`)] : undefined;
}
