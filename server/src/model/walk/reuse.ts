// A walk is kept from one version of the text to the next, with every answer that it got about other units. It holds
// for as long as its unit has the same stamp, and those questions have the same answers.
import { areSame, cached, memoize } from '../../common/collections';
import { switchesOf } from '../../syntax/switches';
import type { Tree } from '../../syntax/tree';
import type { Context } from '../effects/context';
import { usesExternalCode, type ExternalCode } from '../effects/externalSubs';
import { Flow, type Findings, type SummaryProvider } from '../effects/flow';
import { summarize, type Summary } from '../effects/summary';
import { areAlike, holdsCode } from '../facts/alike';
import { lossesDuring } from '../facts/handle';
import type { Opening } from '../facts/ioCall';
import type { Names } from '../names/names';
import type { PerlSymbol } from '../names/symbols';
import type { Callee, Unit } from '../names/units';
import { runUnit, startsWithOtherSeparator } from './subs';

type Question = keyof SummaryProvider;
type Subject = Callee | PerlSymbol;

export interface Walk {
  found: Findings;
  lost: ReadonlySet<Opening>;
  openings: Map<object, Opening>;
  /** The shared variables that it looked at itself, or through a callee. */
  reads: ReadonlySet<PerlSymbol>;
  summary: Summary | undefined;
  /** What it was given besides the answers. */
  inputs: readonly unknown[];
  answers: [Question, Subject, unknown][];
}

/** An analysis that keeps the walks of callers though a summary has changed. It is set once one is kept so. */
export interface Draft {
  isBehind: boolean;
}

export interface Request {
  draft: Draft | undefined;
  /** A sub is walked once for its callers, knowing nothing of them, and again for its own findings if they know more. */
  purpose: 'summary' | 'findings';
  provider: SummaryProvider;
  external: ExternalCode;
  /** All that `context` is made of. */
  inputs: readonly unknown[];
  context: () => Context;
  /** The walk for the summary, whose opens the callers hold. */
  first: Walk | undefined;
}

const kept = new WeakMap<object, Partial<Record<Request['purpose'], Walk>>>();

export function walkOf(tree: Tree, names: Names, unit: Unit, request: Request): Walk {
  const { purpose, first } = request;
  // Under `-n` the walk holds the root of the tree, which is new in each version.
  const root = !unit.sub && switchesOf(tree).readsLines ? tree.root : undefined;
  const inputs = [
    ...request.inputs,
    usesExternalCode(names, unit, request.external) && request.external,
    first,
    root,
    startsWithOtherSeparator(tree, names, unit.sub),
  ];
  const walks = kept.get(unit.stamp) ?? {};
  kept.set(unit.stamp, walks);
  const old = walks[purpose];
  const walk =
    old && areSame(old.inputs, inputs) && stillHolds(old, request) ? old : walkAnew(tree, names, unit, request, inputs);
  // The other walk of the unit may have known more, or less, of its opens.
  if (walk === old) for (const [opening, description] of walk.found.descriptions) Object.assign(opening, description);
  return (walks[purpose] = walk);
}

function ask(provider: SummaryProvider, question: Question, subject: Subject): unknown {
  return (provider[question] as (subject: unknown) => unknown)(subject);
}

const isPlain = memoize((summary: object) => !holdsCode(summary));

function stillHolds({ answers }: Walk, { provider, draft }: Request): boolean {
  return answers.every((entry) => {
    const [question, subject, answer] = entry;
    const now = ask(provider, question, subject);
    // The key of a settled value is its identity. A summary and a field get new keys wherever they are used.
    if (now === answer || (question !== 'settledValueOf' && areAlike(now, answer))) entry[2] = now;
    else if (draft && question === 'summaryOf' && now && answer && isPlain(now) && isPlain(answer))
      draft.isBehind = true;
    else return false;
    return true;
  });
}

function walkAnew(tree: Tree, names: Names, unit: Unit, request: Request, inputs: readonly unknown[]): Walk {
  const answers: Walk['answers'] = [];
  const openings = request.first?.openings ?? new Map<object, Opening>();
  const flow = new Flow(tree, names, unit.sub, recording(request.provider, answers), openings, request.external);
  let summary: Summary | undefined;
  const lost = lossesDuring(() => {
    runUnit(flow, request.context());
    if (request.purpose === 'findings') return;
    const callsFiles = [...flow.found.callees.keys()].some((name) => flow.provider.summaryOf(name)?.reachesFiles);
    summary = summarize(flow, unit.touchesFiles || callsFiles);
  });
  return { found: flow.found, lost, openings, reads: flow.reads, summary, inputs, answers };
}

function recording(provider: SummaryProvider, answers: Walk['answers']): SummaryProvider {
  function recorded<Name extends Question>(question: Name): SummaryProvider[Name] {
    const known = new Map<Subject, unknown>();
    const askAnew = (subject: Subject): unknown => {
      const answer = ask(provider, question, subject);
      answers.push([question, subject, answer]);
      return answer;
    };
    return ((subject: Subject) => cached(known, subject, askAnew)) as SummaryProvider[Name];
  }
  return {
    summaryOf: recorded('summaryOf'),
    followingOf: recorded('followingOf'),
    onlyMethodNamed: recorded('onlyMethodNamed'),
    settledValueOf: recorded('settledValueOf'),
    classOfVariable: recorded('classOfVariable'),
    fieldOf: recorded('fieldOf'),
    globalAt: recorded('globalAt'),
    isSetOnce: recorded('isSetOnce'),
    isVolatile: recorded('isVolatile'),
    isChangedImplicitly: recorded('isChangedImplicitly'),
  };
}
