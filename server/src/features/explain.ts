// The Markdown for a rule and for an entry of the reference. Hover, `explain` and the docs all show this.
import { CONSTANTS, type Constant } from '../reference/constants';
import type { Entry } from '../reference/entry';
import { FILE_TESTS, type FileTestEntry } from '../reference/fileTests';
import { FUNCTIONS, STAT_FIELDS, type FileFunction } from '../reference/functions';
import { LAYERS } from '../reference/layers';
import { MODES, type Mode } from '../reference/modes';
import { PARAMETERS } from '../reference/parameters';
import { PROCESSES } from '../reference/processes';
import { VARIABLES } from '../reference/variables';
import { RULES } from '../rules/catalogue';
import type { Rule } from '../rules/rule';
import { facts, inlineCode, paragraphs, perlBlock, table } from './markdown';

const UNSAFE =
  '"Unsafe" means that the fix changes what the script does, which is often the point. So it is applied only when you choose it, and never by Fix All, a save or a plain `--fix`. Run the script afterwards.';

export function describeRule(rule: Rule): string {
  const policies = rule.policies?.map((policy) => `\`${policy}\``).join(', ');
  return paragraphs(
    `# ${rule.id}`,
    `${rule.summary} Default level: ${rule.level}.`,
    rule.why,
    '## Instead of',
    rule.given?.description,
    perlBlock(rule.bad),
    '## Write',
    perlBlock(rule.good),
    '## Fix',
    rule.fix ?? 'There is none: only you know what was meant.',
    /\bunsafe\b/i.test(rule.fix ?? '') && UNSAFE,
    '## Stays silent on',
    rule.silentOn,
    `A line with \`# perl-file-io: ignore ${rule.id}\`${policies ? `, or under \`## no critic\` for ${policies}` : ''}.`,
    rule.cannotSee && '## Cannot see',
    rule.cannotSee && `${rule.cannotSee} So silence is no promise of safety.`,
  );
}

type AnyEntry = Entry | Mode | FileTestEntry | FileFunction | Constant;

/** `atHand` is what the code under the cursor adds. */
export function describeEntry(entry: AnyEntry, atHand?: string): string {
  const module = 'module' in entry && entry.module ? ` from ${entry.module}` : '';
  return paragraphs(
    `**${inlineCode(entry.usage ?? entry.name)}**${module}`,
    entry.summary,
    atHand,
    detailsOf(entry),
    entry.example && perlBlock(entry.example),
    entry.trap && `**Watch out:** ${entry.trap}`,
    entry.link && linkTo(entry),
  );
}

export function linkTo({ link }: Entry): string {
  return link.startsWith('https:') ? `[Documentation](${link})` : `[perldoc](https://perldoc.perl.org/${link})`;
}

function describeParameters({ name, parameters }: FileFunction): string {
  // The table says more of the mode.
  const listed = [...new Set(parameters)].filter((it) => name !== 'open' || it !== 'MODE');
  return paragraphs(
    name === 'open' &&
      table(
        ['`MODE`', 'does'],
        [...MODES.values()]
          .filter(({ kind }) => kind !== 'duplicate')
          .map((mode) => [`\`${mode.name}\``, mode.summary]),
      ),
    listed.map((it) => `- \`${it}\`: ${PARAMETERS[it]}`).join('\n'),
    /^l?stat$/.test(name) &&
      table(
        ['`[n]`', 'field', 'is'],
        STAT_FIELDS.map(([field, meaning], i) => [String(i), `\`${field}\``, meaning]),
      ),
  );
}

function detailsOf(entry: AnyEntry): string | undefined {
  if ('shell' in entry && entry.shell) return `In the shell: ${entry.shell}.`;
  if ('value' in entry)
    return `Its value is ${String(entry.value)}${entry.parameter === 'FLAGS' ? ' on x86 Linux' : ''}.`;
  if ('parameters' in entry) return describeParameters(entry);
  if (!('kind' in entry)) return undefined;
  const answer = (flag: boolean | undefined): string => (flag ? 'yes' : 'no');
  const access = { Reads: answer(entry.reads), Writes: answer(entry.writes) };
  if (entry.kind !== 'file') return facts(access);
  const effects = { Creates: answer(entry.creates), Truncates: answer(entry.truncates) };
  return facts({ ...access, ...effects, 'Starts at': `the ${entry.startsAt ?? ''}` });
}

/** Every entry, by each name that one may ask for. */
export function topics(): Map<string, AnyEntry> {
  const tables = [FUNCTIONS, FILE_TESTS, MODES, LAYERS, CONSTANTS, VARIABLES, PROCESSES];
  const all = new Map<string, AnyEntry>(tables.flatMap((entries): [string, AnyEntry][] => [...entries]));
  for (const entry of FUNCTIONS.values()) if (!all.has(entry.shortName)) all.set(entry.shortName, entry);
  return all;
}

export function explain(name: string): string | undefined {
  const rule = RULES.get(name);
  const entry = topics().get(name.replace('->', '::').replace(/\(.*/s, ''));
  return rule ? describeRule(rule) : entry && describeEntry(entry);
}
