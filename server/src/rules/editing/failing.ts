import { Model } from '../../model/model';
import { habitFor, isRunBy, type Habit } from '../../model/queries/habits';
import { mayGetSubsFromElsewhere } from '../../model/queries/undefinedNames';
import { rowByName } from '../../reference/functions';
import { ADVISED } from '../../reference/modules';
import { BUILTINS } from '../../syntax/keywords';
import { isComplaint } from '../../syntax/position';
import { templateOf } from '../../syntax/template';
import type { Node, Span } from '../../syntax/tree';
import { outermost } from '../../syntax/walk';
import { Withheld, brief, type Edit } from '../rule';
import { addImports, addModule } from './imports';

// The code that a new check runs on a failure: what the configuration names, else what its neighbours run.

export interface Failing {
  /** The call, with its message. */
  code: string;
  /** Its name, for a title. */
  word: string;
  imports: Edit[];
  /** Whether the file writes `||` after a call in parentheses. */
  prefersPipes: boolean;
  /** Why the new check may not be what the author would write. */
  doubt?: string;
}

/** A message that ends in a newline gets no "at line" from Perl. */
function endedLike(habit: Habit | undefined, message: string): string {
  const tail = habit?.message?.flatMap(templateOf).at(-1);
  return typeof tail === 'string' && tail.endsWith('\n') ? message.replace(/: \$!"$/, ': $!\\n"') : message;
}

function callOf(name: string, message: string, hasParens: boolean): string {
  return hasParens ? `${name}(${message})` : `${name} ${message}`;
}

/** The handler of a habit, with another message. */
function repeated(model: Model, { handler, message: old }: Habit, message: string): string {
  if (isComplaint(handler)) return callOf(handler.name, message, handler.hasParens);
  const [first] = old ?? [];
  const plain = (span: Span): string => model.code(span).replace(/\s+/g, ' ');
  if (!first) return plain(handler).trim();
  const call = first.parent?.kind === 'call' && !first.parent.hasParens ? first.parent : undefined;
  // Without parentheses, a sub has to be declared before it is called.
  const [head, tail] = [
    plain({ start: handler.start, end: first.start }),
    plain({ start: first.end, end: (handler as Node).end }),
  ];
  const isBare =
    call?.args[0] === first &&
    !BUILTINS.has(call.name) &&
    (model.names.subCalledBy(call)?.sub?.body ?? undefined) !== undefined;
  return isBare ? `${head.trimEnd()}(${message}${tail})` : head + message + tail;
}

/** Nothing where the sub is not to be had, or would come to call itself. */
function configured(
  model: Model,
  at: Node,
  message: string,
  hasParens: boolean,
): Pick<Failing, 'code' | 'word' | 'imports'> | undefined {
  const { failWith: word } = model.options;
  if (word === undefined || isRunBy(model, word, at)) return undefined;
  const isDefined = model.names.isDefined(word, at.start);
  if (word === 'die' || word === 'warn') return { code: callOf(word, message, hasParens), word, imports: [] };
  if (!isDefined && rowByName(word)?.does === 'complain') {
    const imports = word.includes('::') ? addModule(model, at.start, 'Carp', ' ()') : addImports(model, at.start, word);
    return imports instanceof Withheld
      ? undefined
      : { code: callOf(word, message, hasParens || word.includes('::')), word, imports };
  }
  const isAtHand = isDefined || word.includes('::') || mayGetSubsFromElsewhere(model);
  const isCarp = model.names.moduleOf(word, at.start) === 'Carp';
  return isAtHand ? { code: callOf(word, message, hasParens || !isCarp), word, imports: [] } : undefined;
}

/** `name` is that of the builtin that is checked. */
export function failingAt(model: Model, at: Node, name: string, text: string, onlyWarns = false): Failing {
  const habit = habitFor(model, at, name);
  const message = endedLike(habit, text);
  const operator = habit && outermost(habit.handler).parent;
  const style = { imports: [], prefersPipes: operator?.kind === 'logical' && operator.operator === '||' };
  const hasParens = habit?.effect !== 'returns' && habit?.handler.kind === 'call' && habit.handler.hasParens;
  if (onlyWarns && habit?.effect !== 'warns')
    return { ...style, word: 'warn', code: callOf('warn', message, hasParens) };
  const named = onlyWarns ? undefined : configured(model, at, message, hasParens);
  if (named) return { ...style, ...named };
  if (habit?.canRepeat) return { ...style, word: habit.handler.name, code: repeated(model, habit, message) };
  const word = model.names.moduleOf(ADVISED.dieAtCaller, at.start) === 'Carp' ? ADVISED.dieAtCaller : 'die';
  const doubt =
    habit && `This file reports failures through ${brief(habit.handler.name)}, whose arguments only you can choose.`;
  return { ...style, word, code: callOf(word, message, hasParens), doubt };
}

/** A new statement that calls a builtin and checks it, written as a call nearby is. */
export function checkedStatement(
  model: Model,
  near: Node,
  name: string,
  args: string,
  message: string,
): { code: string; imports: Edit[] } {
  const hasParens = near.kind === 'call' && near.hasParens;
  const call = callOf(name, args, hasParens);
  if (model.names.isFatal(name, near.start)) return { code: `${call};`, imports: [] };
  const { code, imports, prefersPipes } = failingAt(model, near, name, message);
  return { code: `${call} ${hasParens && prefersPipes ? '||' : 'or'} ${code};`, imports };
}
