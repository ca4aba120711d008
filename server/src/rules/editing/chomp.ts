import type { Model } from '../../model/model';
import { canChompAtRead } from '../../model/queries/newlineUses';
import { callsIn, runsWithStatement } from '../../model/queries/order';
import { isTopic, topicListOf } from '../../model/queries/topic';
import { isModification } from '../../model/queries/variables';
import { contextOf, isListTarget, loopTestedBy } from '../../syntax/context';
import {
  assignmentOf,
  conditionAround,
  hasModifier,
  isWholeStatement,
  statementOf,
  targetOf,
} from '../../syntax/position';
import { isPlainScalar, variablesIn } from '../../syntax/template';
import type { Body, Expression, Node } from '../../syntax/tree';
import { closest, contains, findInside, outermost } from '../../syntax/walk';
import type { Edit, Repair } from '../rule';
import {
  declaring,
  insert,
  insertAfter,
  insertBefore,
  insertFirstIn,
  replace,
  replaceTerm,
  unusedName,
  wrap,
} from './edits';
import { fixOf, manually, withheld, type Part } from './repairs';

/** Takes the newline off a line: at the read, or where other code needs it, off a copy for the one `use` that does not. */
export function removeNewline(model: Model, read: Node, use?: Expression): Repair {
  if (canChompAtRead(model, read)) return fixOf('Add chomp at the read', chompAtRead(model, read));
  const copy = use && chompedCopy(model, use);
  if (use && copy) return fixOf('Chomp a copy for this use', copy.declaration, replace(use, copy.name));
  return manually(
    fixOf('Add chomp at the read, for every use of the line', chompAtRead(model, read)),
    'Other code may need the newline of this line.',
  );
}

/** `chomp(my $copy = $line);` before the statement of a use, if the line is the same there. */
export function chompedCopy(model: Model, use: Expression): { declaration: Edit; name: string } | undefined {
  const statement = statementOf(use);
  const isOperand = /^(?:binary|call|fileTest|list|string)$/.test(use.parent?.kind ?? '');
  const isInBlockOfCall =
    statement.parent.parent?.kind === 'call' ||
    statement.parent.parent?.kind === 'dereference' ||
    statement.parent.parent?.kind === 'pattern';
  if (
    !isPlainScalar(use) ||
    !isOperand ||
    isInBlockOfCall ||
    statement.kind === 'while' ||
    statement.kind === 'foreach'
  )
    return undefined;
  const slots = variablesIn(use).map(({ slot }) => slot);
  const head = statement.kind === 'if' && !hasModifier(statement) ? statement.branches[0].condition : statement;
  const changesIt = (it: Node): boolean =>
    (it.kind === 'variable' && slots.includes(it.slot) && isModification(it)) ||
    (isTopic(use) && topicListOf(it) !== undefined) ||
    (it.kind === 'pattern' && /^\$\d/.test(model.source(use)));
  if (!contains(head, use) || findInside(head, changesIt)) return undefined;
  const name = unusedName(model, `$${/([a-z]\w*)\W*$/i.exec(model.source(use))?.[1] ?? 'line'}_chomped`, use);
  return {
    declaration: declaring(name, insertBefore(model, statement, `chomp(my ${name} = ${model.source(use)});`)),
    name,
  };
}

const NO_PLACE = withheld('The line is used where it is read, so there is no place for a chomp.');

/** Takes the newline off what a read gives, as near to the read as can be. */
function chompAtRead(model: Model, read: Node): Part {
  if (!read.parent) return withheld('The line is read by the switch -n or -p. Add -l to have it chomped.');
  const assignment = assignmentOf(read);
  if (assignment) return chompAssigned(model, assignment, targetOf(assignment)) ?? NO_PLACE;
  const whole = outermost(read);
  const loop = loopTestedBy(read) ?? (whole.parent?.kind === 'foreach' ? whole.parent : undefined);
  if (loop) {
    const variable = loop.kind === 'foreach' ? loop.variable : undefined;
    return chompFirstIn(model, loop.body, variable?.kind === 'declaration' ? variable.target : variable);
  }
  const context = contextOf(read);
  const name = unusedName(model, context === 'list' ? '@lines' : '$line', read);
  const isLast = whole.parent?.kind === 'call' && whole.parent.args.at(-1) === whole;
  if (context === undefined || (context === 'list' && !isLast)) return NO_PLACE;
  if (!runsFirst(model, read))
    return [replaceTerm(model, insert(read.start, ''), `do { chomp(my ${name} = `), insert(read.end, `); ${name} }`)];
  const declaration = insertBefore(model, statementOf(read), `chomp(my ${name} = ${model.source(read)});`);
  return [declaring(name, declaration), replace(read, name)];
}

/** Whether a read runs once whenever its statement does, and before any other file operation in it. */
function runsFirst(model: Model, read: Node): boolean {
  const statement = statementOf(read);
  const head =
    statement.kind === 'if' ? statement.branches[0].condition : statement.kind === 'statement' ? statement : undefined;

  return (
    head !== undefined &&
    contains(head, read) &&
    statement.parent.parent?.kind !== 'call' &&
    closest(read, (it) => it === statement || it.kind === 'string') === statement &&
    runsWithStatement(model, read) &&
    !callsIn(model, { start: head.start, end: read.start }).some(({ node }) => node.end <= read.start)
  );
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
