import { memoize } from '../../common/collections';
import type { Model } from '../../model/model';
import { callSites } from '../../model/queries/callers';
import { openingsOf, type IoCall, type Opening } from '../../model/queries/calls';
import { complaintAbout, isUnchecked } from '../../model/queries/failure';
import { callsByHandle } from '../../model/queries/handles';
import { externalCodeAt } from '../../model/queries/linking';
import {
  barewordOf,
  moduleOpens,
  opens,
  returnedOpens,
  writtenPath,
  type OpenCall,
} from '../../model/queries/openings';
import { endsByLeaving } from '../../model/queries/order';
import { complaintIn, outcomeOf } from '../../model/queries/outcome';
import { whyMayFail } from '../../model/queries/tolerance';
import { assignedValue, nextMention } from '../../model/queries/variables';
import { AUTODIE_TAGS } from '../../reference/modules';
import { SINCE } from '../../reference/perlVersions';
import { headOf, isCallOf, isFatal, isWholeStatement, subAround, targetOf } from '../../syntax/position';
import type { Expression, Node, Variable } from '../../syntax/tree';
import { outermost, unwrap } from '../../syntax/walk';
import { cannot, namePath, type Wording } from '../editing/complaints';
import { isAt } from '../editing/edits';
import { addUse } from '../editing/imports';
import { addCheck, checkAdvice } from '../editing/orDie';
import { changing, fixOf, fromPerl, NO_FIT, withheld } from '../editing/repairs';
import type { Cause, Report, Rule } from '../rule';

export const uncheckedOpen: Rule = {
  id: 'unchecked-open',
  level: 'warning',
  summary: 'The result of `open`, `sysopen`, `opendir` or `IO::File->new` is never looked at.',
  why: 'A failed open does not stop the script. Reads then give nothing and writes go nowhere, so a missing file looks like an empty one. The same holds for a call of a sub that ends in an open.',
  silentOn:
    'A result that is tested, returned or passed on; `autodie` or `Fatal` in scope; a file in memory; `-`, which is a standard stream; a handle that is next tested with `fileno` or `tell`.',
  bad: "open my $in, '<', $path;\nprint <$in>;",
  good: "open my $in, '<', $path or die \"Cannot open '$path' for reading: $!\";\nprint <$in>;",
  fix: 'Unsafe, since the script now stops where it carried on: adds a check with the path and the reason, which fails as the checks near it do, or by the sub that `failWith` names. It is left to the light bulb in cleanup, in an `eval`, where the script or a caller tests the handle or what was read, and where the script shows that the file may be missing, as a counter is at first. The light bulb also offers `use autodie`, in a file with no bareword handles and no call whose failure is handled or expected.',
  change: 'stops on failure',
  policies: ['InputOutput::RequireCheckedOpen', 'InputOutput::RequireCheckedSyscalls'],
  *check(model) {
    yield* uncheckedObjects(model);
    yield* uncheckedWrappers(model);
    for (const call of opens(model, 'open', 'sysopen', 'opendir')) {
      const { node, name, opening } = call;
      const isProbed = /^(?:fileno|tell)$/.test(opening.uses[0]?.name ?? '') && isTestedNext(model, call);
      yield* testOfHandle(model, call);
      const isStandard = opening.kind === 'duplicate' && opening.mode?.kind === 'file';
      if (opening.kind === 'memory' || isStandard || isProbed || !isUnchecked(model, call)) continue;
      const isCore = node.kind === 'call' && node.prefix === 'CORE::';
      // A standard stream keeps its old file when it cannot be opened anew.
      const stream = name === 'open' ? /^\*(STD(?:IN|OUT|ERR))$/.exec(call.handle?.symbol?.name ?? '')?.[1] : undefined;
      const leftWith = stream ? `${stream} as it was` : 'a dead handle';
      yield {
        at: headOf(node),
        message: `If this ${name} fails, the script carries on with ${leftWith}. ${checkAdvice(model, call)}`,
        awaitsMore: model.outcomeOf(call).fate === 'unread',
        fix: () =>
          addCheck(model, call, { message: cannot(model, attempt(model, call)), onlyIfUndefined: forks(call) }),
        alternative: () =>
          changing(
            'every failed file call stops the script',
            fromPerl(
              SINCE.autodie,
              fixOf(
                'Add "use autodie"',
                isCore || !suitsAutodie(model) ? NO_FIT : addUse(model, node.start, 'use autodie;'),
              ),
            ),
          ),
      };
    }
  },
};

function* uncheckedObjects(model: Model): Iterable<Report> {
  for (const call of moduleOpens(model).filter(({ row, handle }) => row.fails === 'errno' && !handle)) {
    const mentions = firstMentions(model, call.node);
    if (
      mentions.length === 0 ||
      !mentions.every((it) => isReliedOn(model, it)) ||
      /memory|duplicate/.test(call.opening.kind)
    )
      continue;
    yield {
      at: headOf(call.node),
      message: `If this open fails, the script carries on with undef for a handle. ${checkAdvice(model, call)}`,
      fix: () => addCheck(model, call, { message: cannot(model, attempt(model, call)) }),
    };
  }
}

/** Whether a handle is used, or given to code that can no longer tell why it is missing. */
function isReliedOn(model: Model, mention: Node): boolean {
  const call = callsByHandle(model).get(mention);
  if (call) return !call.opening && call.name !== 'fileno';
  const { parent } = mention;
  return parent?.kind === 'method' && parent.name === 'new' && parent.invocant !== mention;
}

/** What is next done with each variable that a statement puts a result in, as in `$out = $log ||= IO::File->new(...)`. */
function firstMentions(model: Model, value: Node): Node[] {
  const targets: Expression[] = [];
  let node = outermost(value);
  for (; node.parent?.kind === 'assignment' && node.parent.value === node; node = outermost(node.parent))
    targets.push(unwrap(targetOf(node.parent)));
  if (!isWholeStatement(node) || targets.some(({ kind }) => kind !== 'variable')) return [];
  const mentions = (targets as Variable[]).flatMap(
    (it) => model.names.symbols.of(it).references.find((next) => next.start > value.end && !assignedValue(next)) ?? [],
  );
  const use = mentions.find((it) => isReliedOn(model, it));
  return use && subAround(use) === subAround(value) ? mentions.filter((it) => it.start <= use.start) : [];
}

/** `open` fills its variable even when it fails, so a test of that tells nothing. */
function* testOfHandle(model: Model, call: OpenCall): Iterable<Report> {
  const { onFailure } = model.outcomeOf(call);
  const complaint = complaintIn(onFailure);
  const symbol = call.handle?.node.kind === 'declaration' ? call.handle.symbol : undefined;
  const next =
    symbol && complaint === onFailure && complaint && !endsByLeaving(model, complaint)
      ? nextMention(symbol, call.node.end)
      : undefined;
  const test = isCallOf(next?.parent, 'defined') ? next.parent : next;
  if (test && outcomeOf(model.names, test).fate === 'tested')
    yield {
      at: test,
      message: `${call.name} fills this variable even when it fails, so it is always true, and the script carries on with a dead handle. Test the result of ${call.name}.`,
      cause: { at: headOf(call.node), message: 'A failure here only warns.' },
      fix: () => withheld('Only you can tell how the two checks should become one.'),
    };
}

function* uncheckedWrappers(model: Model): Iterable<Report> {
  const report = (site: Node, name: string, cause: Omit<Cause, 'message'>): Report[] =>
    outcomeOf(model.names, site).fate === 'dropped'
      ? [
          {
            at: headOf(site),
            message: `This sub gives the result of its ${name}. If that fails, the script carries on with a dead handle. Check it here, or in the sub.`,
            cause: { ...cause, message: 'This is the last thing that it does.' },
            fix: () => withheld('The check may belong here or in the sub, whose other callers may test its result.'),
          },
        ]
      : [];
  for (const { sub, name, node } of returnedOpens(model)) {
    for (const site of (sub && callSites(model).get(sub)) ?? []) yield* report(site, name, { at: headOf(node) });
  }
  for (const site of model.external.subs.size > 0 ? model.names.namedTerms : []) {
    const open = externalCodeAt(model, site)?.returnedOpen;
    if (open) yield* report(site, open.name, { at: headOf(site), external: open.at });
  }
}

/** Under autodie a bareword handle can give a warning that it is "used only once", and `open'x'` reads as one name. */
const suitsAutodie = memoize(
  (model: Model): boolean =>
    !model.calls.some((call) => (call.opening && barewordOf(model, call)) ?? isAt(model, headOf(call.node).end, "'")) &&
    model.callsTo(...(AUTODIE_TAGS.get(':default') ?? [])).every((call) => mayAsWellDie(model, call)),
);

/** autodie makes every call fatal: also one whose failure is handled, or is no fault. */
function mayAsWellDie(model: Model, call: IoCall): boolean {
  if (call.form !== 'builtin' || isFatal(complaintAbout(model, call))) return true;
  if (call.access) return true;
  if (!isUnchecked(model, call) || (!call.opening && !call.handle)) return false;
  // Once the opens are fatal, a handle is open unless it was closed.
  const isFirstClose =
    call.name.startsWith('close') && openingsOf(call).every(closesOnce) && openingsOf(call).length > 0;
  return isFirstClose || !whyMayFail(model, call);
}

function closesOnce({ kind, uses }: Opening): boolean {
  return kind !== 'pipe' && uses.filter(({ name }) => name.startsWith('close')).length === 1;
}

function isTestedNext(model: Model, { opening: { uses } }: OpenCall): boolean {
  const parent = uses[0]?.node.parent;
  const isCompared = parent?.kind === 'binary' && /^[<>=!]/.test(parent.operator);
  const isDefined = parent?.kind === 'call' && parent.name === 'defined';
  return isCompared || isDefined || (uses[0] !== undefined && model.outcomeOf(uses[0]).fate === 'tested');
}

/** A forking open gives 0 in the child, which is no failure. */
function forks({ args }: OpenCall): boolean {
  return args.length === 2 && /^\s*(?:-\||\|-)\s*$/.test(args[1]?.value.text ?? '');
}

function attempt(model: Model, call: OpenCall): Wording {
  const { kind, mode } = call.opening;
  if (forks(call)) return ['fork'];
  if (kind === 'duplicate') return ['duplicate the handle'];
  if (kind === 'pipe') return ['run ', ...namePath(model, call, call.node, 'the command')];
  if (kind === 'directory') return ['open directory ', ...namePath(model, call, call.node, 'for listing')];
  const path = writtenPath(call) && namePath(model, call, call.node, 'the file');
  return ['open ', ...(path ?? ['the file']), mode ? ` for ${mode.purpose}` : ''];
}
