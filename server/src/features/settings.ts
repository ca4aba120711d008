import type { UserFunctions } from '../reference/userRows';
import type { Level, Report, Rule } from '../rules/rule';

export interface Settings {
  /** By rule id. A level set here holds for all the findings of that rule. */
  levels: Readonly<Record<string, Level | undefined>>;
  autodieModules: readonly string[];
  perlVersion?: number;
  failWith?: string;
  functions?: UserFunctions;
  /** Whether the document is one for an audit. */
  labelsValues?: boolean;
  /** Whether the rules that are off run too. */
  allRules?: boolean;
  /** The only rules to run, whatever their level; and rules not to run. */
  select?: readonly string[];
  ignore?: readonly string[];
}

export const DEFAULT_SETTINGS: Settings = { levels: {}, autodieModules: [] };

export function levelOf({ levels, allRules, select, ignore }: Settings, rule: Rule, report?: Report): Level {
  if (ignore?.includes(rule.id) || (select && !select.includes(rule.id))) return 'off';
  const usual = report?.level ?? rule.level;
  const level = levels[rule.id] ?? usual;
  if (level !== 'off' || !(allRules ?? select)) return level;
  return usual === 'off' ? 'warning' : usual;
}
