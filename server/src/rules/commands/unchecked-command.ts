import { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { filesOf } from '../../model/queries/commandFiles';
import { runsWithStatement } from '../../model/queries/order';
import { isStatusDropped, plainCommands, relianceOn, shiftOfStatus } from '../../model/queries/status';
import { ANSWER_BY_STATUS, HARDLY_FAIL } from '../../reference/commands';
import { headOf, statementOf } from '../../syntax/position';
import type { Node } from '../../syntax/tree';
import { insert, insertAfter, wrap } from '../editing/edits';
import { failingAt } from '../editing/failing';
import { takesOr } from '../editing/orDie';
import { fixOf, manually, NO_FIT, withheld } from '../editing/repairs';
import type { Repair, Report, Rule } from '../rule';

export const uncheckedCommand: Rule = {
  id: 'unchecked-command',
  level: 'warning',
  summary: 'The status of a command is dropped.',
  why: 'A command that fails does not stop the script, and `>` makes its file even then. It is a warning where the script removes what it has copied or packed, or puts the output in the place of another file, since data is lost then. It is a hint where the script only reads on, for any other command that changes files, and for a status that is only seen through `>> 8`, which gives 0 for a command that a signal killed.',
  silentOn:
    'A look at `$?`; `autodie` with `system`, and IPC::System::Simple; a test for the file; output that the script examines; a command that only shows something.',
  cannotSee:
    'Which files a program makes, unless `>` or `-o` names them or it is a common one such as `cp` or `tar`; a failure early in a pipeline, which no status tells.',
  bad: "system 'sort names.txt > sorted.txt';\nrename 'sorted.txt', 'names.txt' or die \"Cannot replace the names: $!\";",
  good: "system('sort names.txt > sorted.txt') == 0 or die \"sort failed with status $?\";\nrename 'sorted.txt', 'names.txt' or die \"Cannot replace the names: $!\";",
  fix: 'The light bulb adds a check of the status.',
  change: 'stops on failure',
  policies: ['InputOutput::RequireCheckedSyscalls'],
  *check(model) {
    for (const call of plainCommands(model)) {
      const shift = call.name === 'system' && shiftOfStatus(model, call);
      if (shift) yield hiddenSignal(shift);
      const { programs, changesFiles, made } = filesOf(call);
      if (!(changesFiles || made.length > 0) || !isStatusDropped(model, call)) continue;
      const found = relianceOn(model, call);
      const mayFail = !programs.every((it) => HARDLY_FAIL.has(it) || ANSWER_BY_STATUS.has(it));
      if (found === 'tested' || !(found ?? changesFiles) || !mayFail) continue;
      yield {
        at: headOf(call.node),
        level: found && found.how !== 'uses' ? 'warning' : 'hint',
        message: `If this command fails, ${HARM[found?.how ?? 'none']}. ${call.name === 'system' ? 'Check it with "== 0 or die"' : 'Look at $? after it'}.`,
        cause: found && {
          at: headOf(found.call.node),
          message: found.how === 'removes' ? 'Its input is removed here.' : 'Its output is used here.',
        },
        awaitsMore: true,
        fix: () => manually(checkStatus(model, call), 'The command may end with another status than 0 in a good run.'),
      };
    }
  },
};

const HARM = {
  replaces: 'the script still puts its empty output in the place of another file',
  uses: 'the script goes on with output that is empty or missing',
  removes: 'the script still removes its input',
  none: 'the script goes on as if it had worked',
};

const hiddenSignal = (at: Node): Report => ({
  at,
  level: 'hint',
  message:
    'A command that a signal kills has 0 in these bits, so it passes for a success. Compare the whole status with 0 first.',
  fix: () => withheld('Only you can tell what should happen after a signal.'),
});

function checkStatus(model: Model, call: IoCall): Repair {
  const { node } = call;
  const program = filesOf(call).programs.at(-1) ?? '';
  const { code, word, imports } = failingAt(
    model,
    node,
    'system',
    `"${/^[\w.-]+$/.test(program) ? program : 'The command'} failed with status $?"`,
  );
  const title = `Add "or ${word}"`;
  if (node.kind === 'call' && call.name === 'system' && takesOr(node))
    return fixOf(
      title,
      imports,
      node.hasParens ? insert(node.end, ` == 0 or ${code}`) : wrap(node, '(', `) == 0 or ${code}`),
    );
  const statement = statementOf(node);
  const isPlain =
    statement.kind === 'statement' && runsWithStatement(model, node) && model.outcomeOf(call).fate !== 'returned';
  return isPlain ? fixOf(title, imports, insertAfter(model, statement, `$? == 0 or ${code};`)) : NO_FIT;
}
