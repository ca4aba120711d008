import { tableOf } from '../common/collections';
import { brief, firstTime, type Edit, type Rule } from '../rules/rule';
import { editsBetween } from './bulkFix';
import { originsBefore } from './changes';
import { PerlDocument } from './document';
import { anyFix, fixAll, safeFix, type FixChoice } from './fixAll';

// What Modernize would do to a file, step by step, so that each step can be taken or left.

/** `spelling` keeps what a working script does, and `failing` adds a way for it to stop. */
export type Effect = 'spelling' | 'failing' | 'other';

/** Lines count from 0. */
interface Entry {
  rule: string;
  line: number;
  /** The text of that line. */
  code: string;
}

export interface PlannedStep extends Entry {
  /** It stays the same when other lines of the file are edited. */
  id: string;
  title: string;
  effect: Effect;
  /** What it changes in how the script runs; nothing for a safe fix. */
  change?: string;
  /** A step that is wanted is not made where it needs one that is not. */
  isMade: boolean;
}

export interface Plan {
  steps: PlannedStep[];
  /** The findings of old idiom that no step mends. */
  left: (Entry & { reason: string })[];
  edits: Edit[];
}

/** The rules that bring old idiom up to date, as opposed to mending a mistake. */
const EFFECTS = tableOf<Effect>([
  ['two-arg-open bareword-handle magic-number', 'spelling'],
  ['unchecked-open or-die-precedence', 'failing'],
  ['missing-errno lax-utf8 readline-in-for', 'other'],
]);

export const modernFix: FixChoice = (finding) => (EFFECTS.has(finding.rule.id) ? anyFix : safeFix)(finding);

/** Names a line by its text, and by how many lines before it have the same. */
function namesOfLines(text: string): string[] {
  const counts = new Map<string, number>();
  return text.split('\n').map((line) => {
    const code = line.trim().slice(0, 200);
    const count = counts.get(code) ?? 0;
    counts.set(code, count + 1);
    return `${String(count)} ${code}`;
  });
}

export function planOf(original: PerlDocument, declined: ReadonlySet<string>): Plan {
  const { text, lines } = original;
  const names = namesOfLines(text);
  const idOf = (rule: Rule, origin: number): string => `${rule.id} ${names[lines.numberAt(origin)] ?? ''}`;
  const entryOf = (rule: Rule, origin: number): Entry => {
    const { start, end } = lines.around(origin);
    return { rule: rule.id, line: lines.numberAt(origin), code: brief(text.slice(start, end).trim(), 100) };
  };
  const whole = fixAll(original, modernFix);
  const isNew = firstTime();
  const planned = whole.applied.filter(({ rule, origin }) => isNew(idOf(rule, origin)));
  const wanted = new Set(planned.map(({ rule, origin }) => idOf(rule, origin)).filter((id) => !declined.has(id)));
  const chosen =
    wanted.size === planned.length
      ? whole
      : fixAll(original, (finding, origin = 0) =>
          wanted.has(idOf(finding.rule, origin)) ? modernFix(finding) : undefined,
        );
  const made = new Set(chosen.applied.map(({ rule, origin }) => idOf(rule, origin)));
  const steps = planned.map(({ rule, origin, title, change }): PlannedStep => {
    const id = idOf(rule, origin);
    const effect = change === undefined ? 'spelling' : (EFFECTS.get(rule.id) ?? 'other');
    // A fix that does more than its rule's usual one says so by a change of its own.
    const isMore = effect === 'spelling' && change !== undefined && change !== rule.change;
    return { ...entryOf(rule, origin), id, title, effect: isMore ? 'other' : effect, change, isMade: made.has(id) };
  });
  const originOf = originsBefore(whole.changes);
  const left = whole.document.findings
    .filter(({ rule }) => EFFECTS.has(rule.id))
    .map(({ rule, at, prospect }) => ({
      ...entryOf(rule, originOf(at.start)),
      reason: prospect().note ?? 'Its fix would not have mended it.',
    }));
  return {
    steps: steps.sort((a, b) => a.line - b.line),
    left,
    edits: editsBetween(text, chosen.document.text, chosen.changes),
  };
}
