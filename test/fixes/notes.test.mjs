// Where a rule has a fix and a finding gets none in bulk, the user is told why.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { RULES } from '../../server/src/rules/catalogue';
import { CASES } from '../support/cases.mjs';
import { inProject } from '../support/project.mjs';
import { startServer } from '../support/protocol.mjs';
import { checkAsJson, cli, scratch } from '../support/scratch.mjs';

const programs = new URL('../programs/', import.meta.url);

test('each finding of a rule with a fix has one, or a sentence', async () => {
  const sources = [
    ...CASES,
    ...readdirSync(programs).map((name) => ({ source: readFileSync(new URL(name, programs), 'utf8') })),
    ...[...RULES.values()].map(({ bad, given }) => ({ source: bad, files: given?.files })),
  ];
  const faults = [];
  for (const { source, files } of sources) {
    for (const { rule, message, prospect } of (await inProject(source, files)).findings) {
      const { kind, note } = prospect();
      const needsNote = rule.fix !== undefined && kind !== 'safe' && kind !== 'unsafe';
      if (needsNote ? !/^\S.*\.$/.test(note ?? '') : note !== undefined) faults.push(`${rule.id}: ${message}`);
    }
  }
  expect([...new Set(faults)]).toEqual([]);
});

const SCRIPT = [
  "open(my $a1, '<a') or die $!;",
  "open(my $b1, '>', 'b');",
  "open(my $c1, '<', 'c'); print <$c1> // 'none';",
  'open(my $d1, $command) or die $!;',
  'print $a1 1;',
].join('\n');

test('JSON gives the kind of each fix, and the text says why there is none', () => {
  const folder = scratch({ 'a.pl': SCRIPT });
  expect(checkAsJson(folder).findings.map(({ fix, fixNote }) => [fix, fixNote])).toEqual([
    ['safe', undefined],
    ['unsafe', undefined],
    ['manual', expect.stringContaining('tests the handle or what it reads')],
    [null, expect.stringContaining('mode may be part of a value')],
    [null, undefined],
  ]);
  expect(cli(folder, ['check']).stdout.match(/= .*fix.*/g)).toEqual([
    expect.stringMatching(/^= fix in the editor only: The script tests/),
    expect.stringMatching(/^= no fix: The mode may be/),
  ]);
});

test.each([true, false])(
  'the light bulb has the reason as a disabled action, if the editor shows those: %s',
  async (disabledSupport) => {
    const codeAction = { disabledSupport, codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } };
    const server = await startServer({ capabilities: { textDocument: { codeAction } } });
    onTestFinished(server.stop);
    const diagnostics = await server.open('untitled:a', SCRIPT);
    const disabledAt = async (line) => {
      const { range } = diagnostics.find((it) => it.range.start.line === line);
      const request = { textDocument: { uri: 'untitled:a' }, range, context: { diagnostics: [] } };
      const actions = await server.request('textDocument/codeAction', request);
      return actions.flatMap(({ title, disabled }) => (disabled ? `${title}: ${disabled.reason}` : []));
    };
    const expected = [/^No automatic fix for unchecked-open: The script tests/, /^No fix for two-arg-open: The mode/];
    expect([...(await disabledAt(1)), ...(await disabledAt(2)), ...(await disabledAt(3))]).toEqual(
      disabledSupport ? expected.map((it) => expect.stringMatching(it)) : [],
    );
  },
);
