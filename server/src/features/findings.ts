import { RULES } from '../rules/catalogue';
import { fitted } from '../rules/editing/fit';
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
  // A fix would mix line feeds into a file whose lines end in CR alone.
  const canFix = model.text === document.text;
  const guarded = (at: Report['at'], make: Report['fix']): Report['fix'] =>
    canFix ? make && (() => fitted(model, at, make())) : undefined;
  const findings: Finding[] = [];
  for (const rule of RULES.values()) {
    if (levelOf(settings, rule) === 'off') continue;
    for (const report of rule.check(model)) {
      isSuppressed ??= suppressionsIn(document);
      const level = levelOf(settings, rule, report);
      if (level === 'off' || isSuppressed(rule, report.at.start)) continue;
      const { at, message, cause, fix, alternative } = report;
      findings.push({ rule, level, at, message, cause, fix: guarded(at, fix), alternative: guarded(at, alternative) });
    }
  }
  return findings.sort((a, b) => a.at.start - b.at.start);
}
