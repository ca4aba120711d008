import type { Level, Report, Rule } from '../rules/rule';

export interface Settings {
  /** By rule id. A level set here holds for all the findings of that rule. */
  levels: Readonly<Record<string, Level | undefined>>;
  autodieModules: readonly string[];
  /** Whether the rules that are off run too. */
  allRules?: boolean;
}

export const DEFAULT_SETTINGS: Settings = { levels: {}, autodieModules: [] };

export function levelOf({ levels, allRules }: Settings, rule: Rule, report?: Report): Level {
  const usual = report?.level ?? rule.level;
  const level = levels[rule.id] ?? usual;
  if (level !== 'off' || !allRules) return level;
  return usual === 'off' ? 'warning' : usual;
}
