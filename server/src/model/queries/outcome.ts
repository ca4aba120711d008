import { soundsLike } from '../../reference/guesses';
import { isCallOf, isComplaint } from '../../syntax/position';
import { literalsIn } from '../../syntax/shape';
import { countWhile } from '../../syntax/sorted';
import type { Block, Body, Call, Expression, Node, Statement, Variable } from '../../syntax/tree';
import { closest, contains } from '../../syntax/walk';
import type { Names } from '../names/names';
import { assignedValue } from '../names/references';
import { perSymbol, type PerlSymbol } from '../names/symbols';

/** What becomes of the result of an expression. */
export interface Outcome {
  fate: 'dropped' | 'unread' | 'tested' | 'returned' | 'used';
  /** The code that runs when the result is false. */
  onFailure?: Expression | Body;
}

const USED: Outcome = { fate: 'used' };
const DROPPED: Outcome = { fate: 'dropped' };

export function outcomeOf(names: Names, node: Node, isNegated = false): Outcome {
  const { parent } = node;
  switch (parent?.kind) {
    case 'list': {
      const outer = outcomeOf(names, parent, isNegated);
      return parent.items.at(-1) === node || outer.fate === 'dropped' ? outer : USED;
    }
    case 'logical': {
      const next = parent.operands[countWhile(parent.operands, ({ start }) => start <= node.start)];
      if (!next) return outcomeOf(names, parent, isNegated);
      const runsOnFalse = parent.operator !== 'and' && parent.operator !== '&&';
      if (runsOnFalse !== isNegated) return { fate: 'tested', onFailure: next };
      return { fate: 'tested', onFailure: outcomeOf(names, parent, isNegated).onFailure };
    }
    case 'unary':
      if (parent.operator !== '!' && parent.operator !== 'not') return USED;
      return { fate: 'tested', onFailure: outcomeOf(names, parent, !isNegated).onFailure };
    case 'ternary':
      if (parent.condition !== node) return outcomeOf(names, parent, isNegated);
      return { fate: 'tested', onFailure: isNegated ? parent.whenTrue : parent.whenFalse };
    case 'branch': {
      if (parent.condition !== node) return outcomeOfStatement(names, parent.parent as Statement);
      const chain = parent.parent?.kind === 'if' ? parent.parent : undefined;
      const otherwise = chain?.branches.at(-1) === parent ? chain.otherwise : undefined;
      return { fate: 'tested', onFailure: parent.isNegated !== isNegated ? parent.body : otherwise };
    }
    case 'while':
      return parent.condition === node ? { fate: 'tested' } : DROPPED;
    case 'assignment': {
      const outer = parent.value === node ? outcomeOf(names, parent, isNegated) : USED;
      if (outer.fate !== 'dropped') return outer;
      const target = parent.target.kind === 'declaration' ? parent.target.target : parent.target;
      return target.kind === 'variable' && isNeverReadAfter(names, target, parent) ? { fate: 'unread' } : USED;
    }
    case 'statement':
      return outcomeOfStatement(names, parent);
    default:
      return USED;
  }
}

const readersOf = perSymbol(({ references, declaration }: PerlSymbol) => ({
  isPublic: references.some(({ parent }) => parent?.kind === 'declaration' && parent.keyword === 'our'),
  lastRead: references.findLast((it) => it !== declaration && !assignedValue(it)),
}));

function isNeverReadAfter(names: Names, target: Variable, assignment: Node): boolean {
  const symbol = names.symbols.of(target);
  const { isPublic, lastRead } = readersOf(symbol);
  if (symbol.hasHiddenUses || (!symbol.declaration && (isPublic || !/^\$[a-z]\w*$/i.test(symbol.name)))) return false;
  const loop = closest(assignment, (node) => node.kind === 'while' || node.kind === 'foreach');
  const mayRunAgain = symbol.isShared || (loop !== undefined && !(symbol.scope && contains(loop, symbol.scope)));
  return !lastRead || (!mayRunAgain && lastRead.start < assignment.start);
}

function outcomeOfStatement(names: Names, statement: Statement): Outcome {
  const { parent } = statement;
  if (parent?.kind === 'branch') return outcomeOf(names, statement);
  if (parent?.kind !== 'block') return DROPPED;
  const { statements } = parent;
  if (statements.at(-1) === statement) return outcomeOfBlock(names, parent);
  return DROPPED;
}

function outcomeOfBlock(names: Names, block: Block): Outcome {
  const owner = block.parent;
  switch (owner?.kind) {
    case undefined:
    case 'while':
    case 'foreach':
    case 'package':
      return DROPPED;
    case 'sub':
      return { fate: 'returned' };
    case 'do':
    case 'eval':
    case 'try':
      return outcomeOf(names, owner);
    case 'branch':
      return outcomeOf(names, block);
    case 'if':
    case 'unparsed':
      return outcomeOfStatement(names, owner);
    case 'bareBlock':
      return owner.phase ? DROPPED : outcomeOfStatement(names, owner);
    default:
      return USED;
  }
}

/** The `die` or `warn` that is the first thing that some code does. */
export function complaintIn(code: Node | undefined): Call | undefined {
  const call = firstCallIn(code);
  return call && isComplaint(call) ? call : undefined;
}

/** The same for a `print`, which is a complaint only by its words. */
export function printedComplaintIn(code: Node | undefined): Call | undefined {
  const call = firstCallIn(code);
  return isCallOf(call, 'print', 'say', 'printf') && soundsLike(literalsIn(call), 'failureReport') ? call : undefined;
}

function firstCallIn(code: Node | undefined): Call | undefined {
  switch (code?.kind) {
    case 'call':
      return code;
    case 'block':
      return firstCallIn(code.statements[0]);
    case 'statement':
      return firstCallIn(code.expression);
    case 'do':
      return firstCallIn(code.body);
    case 'list':
      return firstCallIn(code.items[0]);
    case 'logical':
      return firstCallIn(code.operands[0]);
    default:
      return undefined;
  }
}
