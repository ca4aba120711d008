import { nearest } from '../../common/spelling';
import type { Model } from '../../model/model';
import { argumentFor } from '../../model/queries/calls';
import { moduleOpens, opens } from '../../model/queries/openings';
import { sharesPackage } from '../../model/queries/unseenCode';
import { CONSTANTS } from '../../reference/constants';
import { upTo } from '../../syntax/position';
import type { Expression } from '../../syntax/tree';
import { literalText, unwrap } from '../../syntax/walk';
import { replace } from '../editing/edits';
import { addImports } from '../editing/imports';
import { fixOf, withheld } from '../editing/repairs';
import type { Rule } from '../rule';

export const sysopenFlags: Rule = {
  id: 'sysopen-flags',
  level: 'error',
  summary: 'The flags of `sysopen` cannot do what they say.',
  why: 'Flags are bits. `||` keeps only the first that is not zero, a quoted name is 0, a misspelt one is no flag, `O_EXCL` does nothing without `O_CREAT`, `O_TRUNC` empties even a file that is opened to be read, and two access modes do not add up to `O_RDWR`.',
  silentOn: '`O_EXCL` on a device, where it has a meaning of its own.',
  bad: 'use Fcntl;\nsysopen my $out, $path, O_WRONLY || O_CREAT or die "Cannot write \'$path\': $!";',
  good: 'use Fcntl;\nsysopen my $out, $path, O_WRONLY | O_CREAT or die "Cannot write \'$path\': $!";',
  fix: 'Unsafe: writes the flags that were meant, where one reading is clear.',
  change: 'opens with other flags',
  *check(model) {
    for (const call of [...opens(model, 'sysopen'), ...moduleOpens(model)]) {
      const flags = argumentFor(call, 'FLAGS') ?? argumentFor(call, 'MODE');
      if (!flags) continue;
      const written = flags.node.kind === 'variable' ? (flags.value.source ?? flags.node) : flags.node;
      const isDevice = (call.opening.target?.key ?? '').startsWith('/dev/');
      const fault = faultIn(model, unwrap(written), isDevice, call.name === 'sysopen');
      if (!fault) continue;
      const [message, meant] = fault;
      yield {
        at: upTo(call.node, flags.node),
        message,
        fix: () =>
          meant
            ? fixOf(
                `Use ${meant.join(' | ')}`,
                addImports(model, written.start, ...meant),
                replace(written, meant.join(' | ')),
              )
            : withheld('The flags can be read in more than one way.'),
      };
    }
  },
};

/** The names in a run of flags, and the operators between them; nothing if anything else is in it. */
function readFlags(model: Model, expression: Expression, operators: Set<string>): string[] | undefined {
  const node = unwrap(expression);
  if (node.kind !== 'binary' && node.kind !== 'logical') {
    const name =
      node.kind === 'word' || node.kind === 'call' ? /^(?:\w+::)?(O_[A-Z]+)$/.exec(node.name)?.[1] : undefined;
    return name === undefined ? undefined : [name];
  }
  operators.add(node.operator);
  const operands = node.operands.map((operand) => readFlags(model, operand, operators));
  return operands.every((names) => names !== undefined) ? operands.flat() : undefined;
}

function faultIn(
  model: Model,
  node: Expression,
  isDevice: boolean,
  isSysopen: boolean,
): [string, string[] | undefined] | undefined {
  const text = literalText(node);
  if (text !== undefined) {
    const names = /^[\s|]*(?:O_[A-Z]+[\s|]*){1,12}$/.test(text) ? (text.match(/\w+/g) ?? undefined) : undefined;
    const isWrong = names !== undefined || (isSysopen && !/^\d+$/.test(text));
    return isWrong
      ? ['In quotes the flags are just text, which counts as 0. Use the O_ constants, unquoted.', names]
      : undefined;
  }
  const operators = new Set<string>();
  const names = readFlags(model, node, operators);
  if (!names) return undefined;
  const slip = names.find(
    (name) => !CONSTANTS.has(name) && nearest(name, CONSTANTS.keys(), 1) && !model.names.isDefined(name, node.start),
  );
  const meant =
    slip && !sharesPackage(model) && !/^O_(?:[DR]SYNC|NDELAY|(?:EX|SH)LOCK|EXEC|RAW|PATH|ASYNC)$/.test(slip)
      ? nearest(slip, CONSTANTS.keys(), 1)
      : undefined;
  if (slip && meant)
    return [`There is no flag ${slip}. Did you mean ${meant}?`, names.map((name) => (name === slip ? meant : name))];
  const wrong = [...operators].find((operator) => /^(?:\|\||&&?|or|and)$/.test(operator));
  if (wrong) return [`"${wrong}" does not combine flags, so some are lost. Join them with "|".`, names];
  const access = names.filter((name) => /^O_(?:RDONLY|WRONLY|RDWR)$/.test(name));
  if (new Set(access).size > 1 && !(access.length === 2 && access.includes('O_RDONLY') && access.includes('O_RDWR'))) {
    return [
      'Two access modes do not add up. Use O_RDWR to read and write.',
      ['O_RDWR', ...names.filter((name) => !access.includes(name))],
    ];
  }
  if (access.length === 2 && new Set(access).size === 2) {
    return ['O_RDONLY has no effect beside O_RDWR. Keep one access mode.', names.filter((name) => name !== 'O_RDONLY')];
  }
  if (names.includes('O_TRUNC') && access.every((name) => name === 'O_RDONLY')) {
    return [
      'O_TRUNC empties the file, but this handle can only read. Drop O_TRUNC, or open it for writing.',
      undefined,
    ];
  }
  if (names.includes('O_EXCL') && !names.includes('O_CREAT') && !isDevice) {
    return [
      'O_EXCL does nothing without O_CREAT. Add O_CREAT.',
      access.includes('O_RDONLY') ? undefined : [...names, 'O_CREAT'],
    ];
  }
  return undefined;
}
