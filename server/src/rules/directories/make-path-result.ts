import type { Model } from '../../model/model';
import { optionFor, type IoCall, type PathUse } from '../../model/queries/calls';
import { complaintAbout } from '../../model/queries/failure';
import { callsIn } from '../../model/queries/order';
import { complaintIn, outcomeOf } from '../../model/queries/outcome';
import { inTemporaryFolder, piecesOf } from '../../model/queries/values';
import { isModification, nextMention } from '../../model/queries/variables';
import {
  assignmentOf,
  conditionAround,
  headOf,
  isWholeStatement,
  statementOf,
  subAround,
  targetOf,
} from '../../syntax/position';
import { hasCode, literalsIn, namesAny } from '../../syntax/shape';
import { templateOf, variablesIn } from '../../syntax/template';
import type { Call, Node } from '../../syntax/tree';
import { outermost, unwrap } from '../../syntax/walk';
import { canRepeat } from '../editing/complaints';
import { insert } from '../editing/edits';
import { fixOf, NO_FIT } from '../editing/repairs';
import { brief, type Report, type Rule } from '../rule';

/** How many calls before it are searched for a test of the same path. */
const NEAR = 100;

export const makePathResult: Rule = {
  id: 'make-path-result',
  level: 'warning',
  summary: 'The result of `make_path` is taken for success or failure.',
  why: '`make_path` gives the number of directories that it made, which is 0 if the path was there; on a real failure it dies by itself. With the option `error` it does not die, and always sets a reference, which is true even when the list in it is empty.',
  silentOn: 'A test or a removal of the path before; a name that is new, as one with the process id; `@$error`.',
  bad: 'use File::Path qw(make_path);\nmake_path($dir) or die "Cannot create \'$dir\': $!";',
  good: 'use File::Path qw(make_path);\nmake_path($dir);',
  fix: 'Unsafe: lets a directory pass that exists, or looks at the list of errors.',
  change: 'success and failure are told apart',
  *check(model) {
    for (const call of model.callsWhere(({ does, fails }) => does === 'makeTree' && fails === 'count')) {
      yield* testsOfErrors(model, call);
      const { node, paths } = call;
      const [path] = paths;
      const complaint = complaintAbout(model, call) ?? laterComplaint(model, node);
      if (
        !path ||
        !complaint ||
        /exist/i.test(literalsIn(complaint)) ||
        namesAny(path.node, (name) => name === '$$') ||
        path.value.key.includes('\0$$\0')
      )
        continue;
      const isSame = (it: PathUse): boolean => it.value.key === path.value.key || hasCode(path.node, it.node);
      const near = callsIn(
        model,
        { start: (subAround(node) ?? model.tree.root).start, end: statementOf(node).end },
        NEAR,
      );
      if (
        near.some((it) => it !== call && it.paths.some(isSame)) ||
        piecesOf(path.value).some((it) => it.get(inTemporaryFolder))
      )
        continue;
      const { parent } = outermost(node);
      const canAdd =
        parent?.kind === 'logical' &&
        /^(?:or|\|\|)$/.test(parent.operator) &&
        paths.length === 1 &&
        !path.value.isList &&
        canRepeat(model, templateOf(path.node), node, node);
      yield {
        at: headOf(node),
        message: `This gives 0 when the directory exists already, so the ${complaint.name} runs then. ${optionFor(call, 'ERRORS') ? 'A real failure is in the list of errors' : 'It dies by itself on a real failure'}.`,
        fix: () =>
          canAdd
            ? fixOf(
                'Let a directory pass that exists',
                insert(outermost(node).end, ` ${parent.operator} -d ${model.source(path.node)}`),
              )
            : NO_FIT,
      };
    }
  },
};

function* testsOfErrors(model: Model, call: IoCall): Iterable<Report> {
  const { node } = call;
  const reference = optionFor(call, 'ERRORS');
  const [variable] = reference?.kind === 'unary' ? variablesIn(reference) : [];
  const test = variable && nextMention(model.names.symbols.of(variable), node.end);
  const branch = test && conditionAround(test);
  if (!test || branch?.kind !== 'branch' || branch.isNegated || unwrap(branch.condition) !== test) return;
  const first = branch.body.kind === 'block' ? branch.body.statements[0] : branch.body;
  const name = model.source(test);
  // A branch that only goes through the list does nothing when that is empty.
  if (first?.kind !== 'statement' && first && hasCode(first, test)) return;
  yield {
    at: test,
    message: `${brief(name)} is a reference, and true even when nothing went wrong, so this branch always runs after the call. Test the list in it.`,
    cause: { at: headOf(node), message: 'This sets it to a list of errors.' },
    fix: () => fixOf('Test the list', insert(test.end, ` && @${name}`)),
  };
}

/** The `die` that runs if the variable which keeps the result is false. */
function laterComplaint(model: Model, node: Node): Call | undefined {
  const assignment = assignmentOf(node);
  const target = assignment && isWholeStatement(assignment) ? targetOf(assignment) : undefined;
  const test = target?.kind === 'variable' ? nextMention(model.names.symbols.of(target), node.end) : undefined;
  return test && !isModification(test) ? complaintIn(outcomeOf(model.names, test).onFailure) : undefined;
}
