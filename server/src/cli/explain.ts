import { nearest } from '../common/spelling';
import { explain, topics } from '../features/explain';
import { GROUPS, RULES } from '../rules/catalogue';
import { brief } from '../rules/rule';
import { UsageError } from './terminal';

export function explainTopic(topic: string | undefined): void {
  const text = topic === undefined ? listRules() : explain(topic);
  if (text === undefined) {
    const meant = nearest(brief(topic ?? ''), [...RULES.keys(), ...topics().keys()]) ?? '';
    throw new UsageError(`there is no rule or topic "${brief(topic ?? '')}". Did you mean "${meant}"?`);
  }
  process.stdout.write(`${text}\n`);
}

function listRules(): string {
  const groups = [...GROUPS].map(([title, rules]) =>
    [title, ...rules.map(({ id, level, summary }) => `  ${id.padEnd(22)} ${level.padEnd(8)} ${summary}`)].join('\n'),
  );
  return groups.join('\n\n');
}
