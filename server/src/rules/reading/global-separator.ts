import { addTo } from '../../common/collections';
import type { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import type { PerlSymbol } from '../../model/queries/variables';
import { isLineByLine, loopDrivenBy } from '../../syntax/context';
import {
  assignmentOf,
  headOf,
  isCallOf,
  isWholeStatement,
  loopAround,
  neighbour,
  statementOf,
  subAround,
} from '../../syntax/position';
import type { Expression, Node } from '../../syntax/tree';
import { closest, contains, literalText, outermost } from '../../syntax/walk';
import { insert, remove, replace, wrap } from '../editing/edits';
import { fixOf, withheld } from '../editing/repairs';
import type { Repair, Rule } from '../rule';

const DEFAULTS = new Map([
  ['/', '\n'],
  ['\\', ''],
  ['^I', undefined],
]);

const MAY_BE_NEEDED = withheld('Other code may count on the change, so it is not clear where it should end.');

export const globalSeparator: Rule = {
  id: 'global-separator',
  level: 'hint',
  summary: '`$/`, `$\\` or `$^I` is changed without `local`.',
  why: 'The change holds for every handle and every module until something undoes it, also when it is made through `input_record_separator`. It is a warning where a later read that expects lines gets the whole file.',
  silentOn: 'An assignment that puts the old or the default value back, or that follows a `local`.',
  bad: 'undef $/;\nmy $text = <STDIN>;',
  good: 'my $text = do { local $/; <STDIN> };',
  fix: 'Unsafe, since later code sees the old value again: adds `local`, or a `do` block around the read. There is none where a read, a `chomp` or a `print` beyond that may count on the change.',
  change: 'later code sees the old value',
  policies: ['Variables::RequireLocalizedPunctuationVars'],
  *check(model) {
    const readsUnder = new Map<Node | undefined, IoCall[]>();
    for (const read of model.callsTo('readline')) addTo(readsUnder, read.separator.source, read);
    for (const { node, args } of model.callsThat('setSeparator')) {
      if (args[0]?.value.text === '\n' || args[0]?.node.kind === 'variable' || !isWholeStatement(node)) continue;
      const [first, ...later] = readsUnder.get(node) ?? [];
      const caught = first?.separator.isNothing ? later.find((read) => expectsLines(read, first)) : undefined;
      yield {
        at: headOf(node),
        level: caught ? 'warning' : 'hint',
        message:
          'This sets $/, which holds for every handle and all the code that runs later. Use local $/ around the read.',
        fix: () => MAY_BE_NEEDED,
        cause: caught && { at: headOf(caught.node), message: 'This read gets the whole file at once.' },
      };
    }
    for (const [name, usual] of DEFAULTS) {
      const symbol = model.names.symbols.findGlobal('$', name);
      for (const [variable, change] of symbol ? lastingChanges(symbol, usual) : []) {
        const [first, ...later] = readsUnder.get(variable) ?? [];
        const caught = first?.separator.isNothing ? later.find((read) => expectsLines(read, first)) : undefined;
        yield {
          at: change,
          level: caught ? 'warning' : 'hint',
          message: caught
            ? '$/ stays undefined, so a later read that expects lines gets the whole file. Limit the change with local.'
            : `This changes $${name} for all the code that runs later. Limit the change with local.`,
          awaitsMore: !caught,
          cause: caught && { at: headOf(caught.node), message: 'This read gets the whole file at once.' },
          fix: () =>
            aroundRead(model, variable, change, first) ??
            (caught ? undefined : localize(model, variable, change)) ??
            MAY_BE_NEEDED,
        };
      }
    }
  },
};

/** Each assignment or `undef` that no `local` confines and that restores nothing. */
function* lastingChanges(symbol: PerlSymbol, usual: string | undefined): Iterable<[Expression, Expression]> {
  let confined: Node | undefined;
  const savedIn = new Set<number>();
  for (const variable of symbol.references) {
    const { parent } = outermost(variable);
    if (closest(variable, (it) => it.kind !== 'list')?.kind === 'declaration') {
      if (!confined || !contains(confined, variable)) confined = statementOf(variable).parent;
      continue;
    }
    const saved = assignmentOf(variable)?.target;
    if (saved) savedIn.add((saved.kind === 'declaration' ? saved.target : saved).start);
    const isAssigned = parent?.kind === 'assignment' && parent.operator === '=' && contains(parent.target, variable);
    if ((!isAssigned && !isCallOf(parent, 'undef')) || (confined && contains(confined, variable))) continue;
    const value = parent.kind === 'assignment' ? parent.value : undefined;
    const isUndefined = !value || isCallOf(value, 'undef');
    const isRestored = savedIn.size > 0 && (value?.kind === 'variable' || value?.kind === 'subscript');
    const isDefault = isUndefined ? usual !== '\n' : usual !== undefined && literalText(value) === usual;
    if (!isRestored && !isDefault) yield [variable, parent];
  }
}

function expectsLines({ node, handle }: IoCall, first: IoCall): boolean {
  return isLineByLine(node) && handle !== undefined && !loopDrivenBy(first.node);
}

/** Whether code beyond the new limit of a change may count on it. Code that wants lines and gets a whole file does not. */
function mayBeNeededOutside(model: Model, variable: Expression, change: Expression, limit: Node): boolean {
  const outside = model.calls.filter(({ node }) => !contains(limit, node));
  const isLater = ({ node, sub }: IoCall): boolean => node.start > change.end || sub !== subAround(change) || !!sub;
  const name = variable.kind === 'variable' ? model.names.symbols.of(variable).name : '';
  if (name === '$\\') return outside.some((call) => call.name === 'print' && isLater(call));
  if (name === '$^I') return outside.some((call) => call.name === 'readline' && !call.handle && isLater(call));
  const slurps = change.kind === 'call' || (change.kind === 'assignment' && isCallOf(change.value, 'undef'));
  const wantsLines = ({ name: called, node }: IoCall): boolean =>
    called === 'readline' ? isLineByLine(node) : loopAround(node) !== undefined;
  return outside.some((call) => {
    const { source, text, isNothing } = call.separator;
    const isUnderIt = source === variable || (text === undefined && !isNothing);
    return /^(?:readline|chomp)$/.test(call.name) && isUnderIt && !(slurps && wantsLines(call));
  });
}

function localForm(model: Model, change: Expression): string {
  return `local ${model.source(change.kind === 'call' ? (change.args[0] ?? change) : change)}`;
}

function aroundRead(
  model: Model,
  variable: Expression,
  change: Expression,
  read: IoCall | undefined,
): Repair | undefined {
  const assignment = read && assignmentOf(read.node);
  if (
    !assignment ||
    mayBeNeededOutside(model, variable, change, read.node) ||
    !isWholeStatement(change) ||
    !isWholeStatement(assignment)
  )
    return undefined;
  const statement = statementOf(change);
  if (statementOf(assignment).parent !== statement.parent || subAround(change) || !neighbour(statement, 1))
    return undefined;
  if (change.kind === 'assignment' && !read.separator.isNothing && read.separator.text === undefined) return undefined;
  return fixOf(
    'Change it for this read only',
    remove(model, statement),
    wrap(read.node, `do { ${localForm(model, change)}; `, ' }'),
  );
}

function localize(model: Model, variable: Expression, change: Expression): Repair | undefined {
  if (!isWholeStatement(change)) return undefined;
  const block = statementOf(change).parent;
  const isScope = block.parent?.kind === 'sub' || (block.parent?.kind === 'bareBlock' && !block.parent.phase);
  // A sub that only sets it does so for its caller.
  const isUsedHere = model.calls.some(({ access, node }) => access && node.start > change.end && contains(block, node));
  if (!isScope || !isUsedHere || mayBeNeededOutside(model, variable, change, block)) return undefined;
  return fixOf(
    'Add local',
    change.kind === 'call' ? replace(change, `local ${model.source(variable)}`) : insert(change.start, 'local '),
  );
}
