import { cached, memoize } from '../common/collections';
import { isMostlyNotPerl } from '../model/queries/language';
import { externalPlaceOf } from '../model/queries/linking';
import { RULES } from '../rules/catalogue';
import { fitted } from '../rules/editing/fit';
import { withheld } from '../rules/editing/repairs';
import { Withheld, type Fix, type Repair, type Report, type Rule, type Severity } from '../rules/rule';
import { pastedTextRule } from '../rules/text/pasted-text';
import { unusedIgnore } from '../rules/text/unused-ignore';
import type { Span } from '../syntax/tree';
import type { PerlDocument } from './document';
import { ignoreCommentsIn } from './ignoreComments';
import { levelOf } from './settings';
import { suppressionsIn } from './suppressions';

export type FixKind = 'safe' | 'unsafe' | 'manual';

/** What can be done about a finding. `note` says why no bulk fix does it, where its rule has a fix. */
export interface Prospect {
  kind?: FixKind;
  note?: string;
}

export interface Finding extends Omit<Report, 'fix' | 'alternative'> {
  rule: Rule;
  level: Severity;
  /** What a bulk fix may take. */
  fix?: () => Fix | undefined;
  /** All that the light bulb offers. */
  offers: () => Fix[];
  prospect: () => Prospect;
}

export function findingsIn(document: PerlDocument): Finding[] {
  const { model, settings } = document;
  let isSuppressed: ReturnType<typeof suppressionsIn> | undefined;

  const canFix = model.text === document.text;
  const made = (at: Span, make: Report['alternative']): Repair | undefined => {
    const repair = make && (canFix ? make() : LINES_END_IN_CR);
    return repair && fitted(model, at, repair);
  };
  const reports = new Map<Rule, Report[]>();
  const reportsOf = (rule: Rule): Report[] =>
    cached(reports, rule, () => [
      ...rule.check(model, rule === unusedIgnore ? ignoreCommentsIn(document, offsetsOf) : undefined),
    ]);
  const offsetsOf = memoize((rule: Rule): number[] =>
    reportsOf(rule)
      .flatMap(({ at, madeAt }) => (madeAt ? [at.start, madeAt.start] : at.start))
      .sort((a, b) => a - b),
  );
  const findings: Finding[] = [];
  // Text from a web page may be Perl and yet hardly parse.
  for (const rule of isMostlyNotPerl(model) ? [pastedTextRule] : RULES.values()) {
    if (levelOf(settings, rule) === 'off') continue;
    for (const report of reportsOf(rule)) {
      isSuppressed ??= suppressionsIn(document);
      const level = levelOf(settings, rule, report);
      const { at, madeAt, alsoAt, message, cause, steps, awaitsMore, fix, alternative } = report;
      if (level === 'off' || isSuppressed(rule, at.start) || (madeAt && isSuppressed(rule, madeAt.start))) continue;
      let known: Repair | undefined;
      const main = (): Repair | undefined => (known ??= made(at, fix));
      findings.push({
        rule,
        level,
        at,
        alsoAt: madeAt ? [madeAt, ...(alsoAt ?? [])] : alsoAt,
        message,
        cause: cause?.step
          ? { ...cause, external: cause.external ?? externalPlaceOf(model, cause.at.start, cause.step) }
          : cause,
        steps,
        awaitsMore,
        fix: fix && (() => fixesAmong(main()).find(({ isManual }) => !isManual)),
        offers: () => [
          ...fixesAmong(main()),
          ...fixesAmong(made(at, alternative)).map((it) => ({ ...it, isManual: true })),
        ],
        prospect: () => prospectOf(main(), () => fixesAmong(made(at, alternative)).length > 0),
      });
    }
  }
  return findings.sort((a, b) => a.at.start - b.at.start);
}

const LINES_END_IN_CR = withheld('The lines of this file end in CR alone, and a fix would mix line feeds into it.');

const fixesAmong = (repair: Repair | undefined): Fix[] => (repair && !(repair instanceof Withheld) ? [repair] : []);

function prospectOf(repair: Repair | undefined, hasAlternative: () => boolean): Prospect {
  if (!repair) return {};
  if (repair instanceof Withheld) return { kind: hasAlternative() ? 'manual' : undefined, note: repair.reason };
  return repair.isManual ? { kind: 'manual', note: repair.doubt } : { kind: repair.isSafe ? 'safe' : 'unsafe' };
}
