import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './run.mjs';

const asJson = (value) => `${JSON.stringify(value, null, 2)}\n`;

/** The text of each generated file, by its path. */
export function generatedFiles({ GROUPS, RULES, describeRule, configSchema, levelsSchema }) {
  const groups = [...GROUPS].map(([title, rules]) => {
    const rows = rules.map(({ id, level, summary, fix }) => {
      return `| [${id}](rules/${id}.md) | ${level} | ${fix ? 'yes' : 'no'} | ${summary.replaceAll('|', '\\|')} |`;
    });
    return [`## ${title}`, '', '| rule | level | fix | reports |', '| --- | --- | --- | --- |', ...rows].join('\n');
  });
  const index = `# Rules

| level | meaning |
| --- | --- |
| error | The code cannot do what it says. |
| warning | It fails silently, loses data or is unsafe on ordinary input. |
| hint | It works, and there is a better way. Faint in the editor; printed only with \`--hints\`; never fails a run. |
| off | A matter of policy, which the [configuration](configuration.md) can turn on. |

A **safe** fix keeps what a successful run does, and goes into "fix all" and \`--fix\`. An **unsafe** fix may change it,
which is often the point, and is applied only by choice. A rule that cannot know stays silent.

${groups.join('\n\n')}
`;
  const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  Object.assign(manifest.contributes.configuration.properties['perlFileIO.rules'], levelsSchema());
  return new Map([
    ...[...RULES.values()].map((rule) => [`docs/rules/${rule.id}.md`, `${describeRule(rule)}\n`]),
    ['docs/rules.md', index],
    ['schemas/perl-file-io.schema.json', asJson(configSchema())],
    ['package.json', asJson(manifest)],
  ]);
}
