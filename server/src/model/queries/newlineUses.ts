// Whether a line can lose its newline at the read without harm to the code that goes on to use it.
import { rowByName } from '../../reference/functions';
import { loopTestedBy } from '../../syntax/context';
import { assignmentOf, isCallOf, statementOf, subAround, targetOf } from '../../syntax/position';
import { templateOf } from '../../syntax/template';
import type { Expression, Node } from '../../syntax/tree';
import { literalText, membersOf, outermost, unwrap } from '../../syntax/walk';
import type { Model } from '../model';
import { assignedValue } from '../names/references';
import { isTopic, topicUsesIn } from './topic';

/** After these a newline is a stray one. Before a word it may be there to start a line. */
const GOES_ON = /^(?:[\n\t,.!?;:)\]'"/|_-]| \S)/;
const MAX_USES = 300;

class Uses {
  private readonly seen = new Set<Node>();

  constructor(private readonly model: Model) {}

  /** Whether all that is done with the value of an expression would do as well without a newline at its end. */
  canSpare(expression: Node): boolean {
    if (this.seen.has(expression)) return true;
    if (this.seen.add(expression).size > MAX_USES) return false;
    const node = outermost(expression);
    const { parent } = node;
    switch (parent?.kind) {
      case 'subscript':
        return parent.base === node ? this.canSpare(parent) : parent.bracket === '[';
      case 'string':
      case 'glob':
      case 'command':
        return this.canSpareIn(parent, node, templateOf(parent));
      case 'binary':
        return this.canSpareBeside(parent, node);
      case 'assignment':
        return (
          parent.target === node ||
          (/^(?:\|\||\/\/)?=$/.test(parent.operator) && this.canSpareAll(targetOf(parent))) ||
          /^[-+*/]=$/.test(parent.operator)
        );
      case 'foreach':
        return parent.variable ? this.canSpareAll(parent.variable) : this.canSpareTopic(parent);
      case 'call':
        return this.canSpareInCall(parent, node);
      default:
        return parent?.kind === 'fileTest' || parent?.kind === 'declaration' || parent?.kind === 'pattern';
    }
  }

  /** The same for the later uses of the variables that a value is put in. */
  canSpareAll(target: Expression): boolean {
    const last = membersOf(target.kind === 'declaration' ? target.target : target);
    return last.every((variable) => {
      if (variable.kind !== 'variable' || isTopic(variable)) return isCallOf(variable, 'undef');
      const { references } = this.model.names.symbols.of(variable);
      const sub = subAround(variable);
      const block = statementOf(variable).parent;
      const isSetAnew = (it: Node): boolean =>
        assignedValue(it) !== undefined || (it.parent?.kind === 'foreach' && it.parent.variable === it);
      const later = references.filter((it) => it.start > variable.start && subAround(it) === sub);
      const end = later.find((it) => isSetAnew(it) && statementOf(it).parent === block);
      const elsewhere = references.filter((it) => subAround(it) !== sub);
      // A sub that starts by setting a global has it for a use of its own.
      const ownUsers = new Set(
        elsewhere
          .filter((it, i) => isSetAnew(it) && subAround(elsewhere[i - 1] ?? variable) !== subAround(it))
          .map(subAround),
      );
      return [
        ...later.filter((it) => !end || it.start < statementOf(end).end),
        ...elsewhere.filter((it) => !ownUsers.has(subAround(it))),
      ].every((it) => isSetAnew(it) || it.kind !== 'variable' || it.sigil === '$#' || this.canSpare(it));
    });
  }

  canSpareTopic(loop: Node): boolean {
    return topicUsesIn(loop).every((use) => {
      if (use.kind === 'pattern') return this.ignoresNewline(use);
      if (use.kind === 'call')
        return use.name === 'split' || /^[lu]c$/.test(use.name)
          ? this.canSpare(use)
          : /^(?:chomp|defined|unlink|l?stat)$/.test(use.name);
      return use.kind === 'fileTest' || this.canSpare(use);
    });
  }

  private ignoresNewline(pattern: Node): boolean {
    return pattern.kind === 'pattern' && !/\\[nR]|\\s(?!\*)\+?(?:\$|\\[zZ]|$)/.test(pattern.regex);
  }

  private canSpareIn(whole: Expression, node: Node, pieces: readonly (string | Node)[]): boolean {
    const next = pieces[pieces.findIndex((it) => it === node || it === unwrap(node as Expression)) + 1];
    if (next === undefined) return whole.kind === 'glob' || whole.kind === 'command' || this.canSpare(whole);
    return typeof next === 'string' && GOES_ON.test(next);
  }

  private canSpareBeside(binary: Extract<Node, { operands: unknown }>, node: Node): boolean {
    const { operator, operands } = binary;
    const other = operands.find((it) => it !== node) ?? node;
    if (operator === '.') return this.canSpareIn(binary, node, templateOf(binary));
    if (operator === '=~' || operator === '!~') return this.ignoresNewline(other);
    if (operator === 'eq' || operator === 'ne') return !(literalText(other) ?? '\n').endsWith('\n');
    return /^[-+*/%<>=!]/.test(operator);
  }

  private canSpareInCall(call: Extract<Node, { kind: 'call' }>, node: Node): boolean {
    if (this.model.callAt(call)?.paths.some((path) => path.node === node)) return true;
    if (/^(?:split|lc|uc|lcfirst|ucfirst|sort|reverse|shift|pop)$/.test(call.name)) return this.canSpare(call);
    if (call.name === 'say') return true;
    if (call.name === 'printf') return literalText(call.args[0])?.endsWith('\n') ?? false;
    if (call.name !== 'print')
      return rowByName(call.name)?.does === 'complain' || /^(?:chomp|defined|system|exec|int|scalar)$/.test(call.name);
    const [next] = call.args.slice(call.args.indexOf(node as Expression) + 1).flatMap(templateOf);
    return typeof next === 'string' && GOES_ON.test(next);
  }
}

export function canChompAtRead(model: Model, read: Node): boolean {
  const uses = new Uses(model);
  const assignment = assignmentOf(read);
  const { parent } = outermost(read);
  const loop = assignment ? undefined : loopTestedBy(read);
  if (assignment) return uses.canSpareAll(targetOf(assignment));
  if (loop) return uses.canSpareTopic(loop);
  return parent?.kind !== 'foreach' || uses.canSpare(read);
}
