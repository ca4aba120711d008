import { RULES } from '../rules/catalogue';
import type { Report, Rule, Severity } from '../rules/rule';
import type { PerlDocument } from './document';
import { levelOf } from './settings';
import { suppressionsIn } from './suppressions';

export interface Finding extends Report {
  rule: Rule;
  level: Severity;
}

export function findingsIn(document: PerlDocument): Finding[] {
  const { model, settings } = document;
  let isSuppressed: ReturnType<typeof suppressionsIn> | undefined;
  const findings: Finding[] = [];
  for (const rule of RULES.values()) {
    if (levelOf(settings, rule) === 'off') continue;
    for (const report of rule.check(model)) {
      isSuppressed ??= suppressionsIn(document);
      const level = levelOf(settings, rule, report);
      if (level !== 'off' && !isSuppressed(rule, report.at.start))
        findings.push(Object.assign(report, { rule, level }));
    }
  }
  return findings.sort((a, b) => a.at.start - b.at.start);
}
