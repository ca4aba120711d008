import { isMostlyNotPerl } from '../model/queries/language';
import { farPlaceOf } from '../model/queries/linking';
import { RULES } from '../rules/catalogue';
import { manually } from '../rules/editing/edits';
import { fitted } from '../rules/editing/fit';
import type { Fix, Report, Rule, Severity } from '../rules/rule';
import { pastedTextRule } from '../rules/text/pasted-text';
import type { PerlDocument } from './document';
import { levelOf } from './settings';
import { suppressionsIn } from './suppressions';

export interface Finding extends Omit<Report, 'alternative'> {
  rule: Rule;
  level: Severity;
  /** All that the light bulb offers. `fix` is only what a bulk fix may take. */
  offers: () => Fix[];
}

export function findingsIn(document: PerlDocument): Finding[] {
  const { model, settings } = document;
  let isSuppressed: ReturnType<typeof suppressionsIn> | undefined;
  // A fix would mix line feeds into a file whose lines end in CR alone.
  const canFix = model.text === document.text;
  const made = (at: Report['at'], make: Report['fix']): Fix | undefined =>
    canFix ? fitted(model, at, make?.()) : undefined;
  const findings: Finding[] = [];
  // Text from a web page may be Perl and yet hardly parse.
  for (const rule of isMostlyNotPerl(model) ? [pastedTextRule] : RULES.values()) {
    if (levelOf(settings, rule) === 'off') continue;
    for (const report of rule.check(model)) {
      isSuppressed ??= suppressionsIn(document);
      const level = levelOf(settings, rule, report);
      if (level === 'off' || isSuppressed(rule, report.at.start)) continue;
      const { at, alsoAt, message, cause, awaitsMore, fix, alternative } = report;
      findings.push({
        rule,
        level,
        at,
        alsoAt,
        message,
        cause: cause?.step ? { ...cause, far: farPlaceOf(model, cause.at.start, cause.step) } : cause,
        awaitsMore,
        fix: fix && (() => unlessManual(made(at, fix))),
        offers: () => [made(at, fix) ?? [], manually(made(at, alternative)) ?? []].flat(),
      });
    }
  }
  return findings.sort((a, b) => a.at.start - b.at.start);
}

function unlessManual(fix: Fix | undefined): Fix | undefined {
  return fix?.isManual ? undefined : fix;
}
