import Ajv from 'ajv';
import { readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import schema from '../../schemas/perl-file-io.schema.json';
import { readConfig, turnOff } from '../../server/src/project/configFile';
import { applyEdits } from '../../server/src/rules/editing/edits';
import { checkAsJson, cli, scratch } from '../support/scratch.mjs';

const CONFIG = 'perl-file-io.json';
const UNCHECKED = "open my $in, '<', $path;\n";
const at = (level) => ({ 'unchecked-open': level });
const SCRIPTS = { 'a.pl': UNCHECKED, 't/b.t': UNCHECKED, 't/old/c.t': UNCHECKED };

const projectWith = (files) =>
  scratch(
    Object.fromEntries(
      Object.entries({ ...SCRIPTS, ...files }).map(([name, it]) => [
        name,
        typeof it === 'string' ? it : JSON.stringify(it),
      ]),
    ),
  );
const levelsIn = (folder, ...args) =>
  checkAsJson(folder, ...args).findings.map(({ file, level }) => `${file} ${level}`);

test.each([
  [
    'the last override that matches wins',
    {
      [CONFIG]: {
        overrides: [
          { files: ['t/'], rules: at('error') },
          { files: ['old/'], rules: at('off') },
        ],
        rules: at('warning'),
      },
    },
    ['a.pl warning', 't/b.t error'],
  ],
  [
    'a pattern can take a file back',
    { [CONFIG]: { overrides: [{ files: ['*.t', '!c.t'], rules: at('off') }] } },
    ['a.pl warning', 't/old/c.t warning'],
  ],
  [
    'a file adds to the one that it extends',
    {
      [CONFIG]: { extends: './conf/house.json', exclude: ['a.pl'] },
      'conf/house.json': { extends: 'base.json', exclude: ['t/old/'] },
      'conf/base.json': { rules: at('error') },
    },
    ['t/b.t error'],
  ],
  [
    'its own level wins, also over an override that it extends',
    {
      [CONFIG]: { extends: 'house.json', rules: at('error') },
      'house.json': { overrides: [{ files: ['t/'], rules: at('off') }] },
    },
    ['a.pl error', 't/b.t error', 't/old/c.t error'],
  ],
  [
    'the patterns of a file above count from its own folder',
    { [CONFIG]: { exclude: ['t/old/c.t'], rules: at('error') }, [`t/${CONFIG}`]: { extends: `../${CONFIG}` } },
    ['a.pl error', 't/b.t error'],
  ],
])('%s', (_, files, expected) => {
  expect(levelsIn(projectWith(files))).toEqual(expected);
  const fits = new Ajv({ strict: false }).compile(schema);
  expect(Object.values(files).filter((it) => !fits(it))).toEqual([]);
});

test('functions, modules and folders of libraries are taken from both files', () => {
  const folder = scratch({
    [CONFIG]: '{ "extends": "house.json", "functions": { "go": { "parameters": ["command"] } } }',
    'house.json':
      '{ "functions": { "ask": { "gives": "line" } }, "autodieModules": ["House"], "includePaths": ["inc"] }',
    'inc/Ask.pm': 'package Ask; sub name { scalar <STDIN> } 1;',
    'a.pl': `use House;\nuse Ask;\n${UNCHECKED}chdir ask();\nchdir Ask::name();\ngo("rm $ARGV[0]");\n`,
  });
  expect(checkAsJson(folder).findings.map(({ line, rule }) => `${line} ${rule}`)).toEqual([
    '4 missing-chomp',
    '5 missing-chomp',
    '6 shell-injection',
  ]);
});

test.each([
  [{ extends: 'none.json' }, {}, /:1: This file extends "none.json", which cannot be read: no such file/],
  [{ extends: CONFIG }, {}, /cycle/],
  [
    { extends: 'a.json' },
    { 'a.json': { extends: 'b.json' }, 'b.json': { extends: './a.json' } },
    /cycle: .*"a.json", which extends "b.json", which extends ".\/a.json"/,
  ],
  [{ extends: 'a.json' }, { 'a.json': '{\n"rule": {} }' }, /In "a.json", line 2: .*Did you mean "rules"/],
  [{ extends: 't' }, {}, /not a plain file/],
  [{ extends: ['a.json'] }, {}, /"extends" must be the path of a file/],
  [{ overrides: {} }, {}, /"overrides" must be a list/],
  [{ overrides: [{ files: 't/', rules: {} }] }, {}, /"files" must be a list/],
  [{ overrides: [{ rules: {} }] }, {}, /needs both/],
  [{ overrides: [{ files: [], rules: { 'uncheked-open': 'off' } }] }, {}, /Did you mean "unchecked-open"/],
  [{ baseline: 'none.json' }, {}, /no such file. Make it with --write-baseline none.json/],
])('%j is a clear error', (config, files, message) => {
  expect(cli(projectWith({ [CONFIG]: config, ...files }), ['check'])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('a cycle through a link ends', () => {
  const folder = projectWith({ [CONFIG]: { extends: `here/${CONFIG}` } });
  symlinkSync('.', join(folder, 'here'));
  expect(cli(folder, ['check']).stderr).toContain('cycle');
});

test('to turn a rule off holds for the overrides too', () => {
  const text = JSON.stringify({
    overrides: [
      { files: ['a'], rules: {} },
      { files: ['t/'], rules: at('error') },
    ],
  });
  expect(readConfig(applyEdits(text, turnOff(text, 'unchecked-open'))).values).toMatchObject({
    rules: at('off'),
    overrides: [{ rules: {} }, { rules: at('off') }],
  });
});

test('--config takes the place of every other, and its patterns count from the working directory', () => {
  const folder = projectWith({
    [CONFIG]: '{',
    [`t/${CONFIG}`]: { rules: at('off') },
    'ci/strict.json': { rules: at('error'), exclude: ['t/old/'] },
  });
  expect(levelsIn(folder, '--config', 'ci/strict.json')).toEqual(['a.pl error', 't/b.t error']);
  expect(cli(folder, ['audit', '--config', 'ci/strict.json']).stdout).not.toContain('c.t');
  expect(cli(folder, ['check', '--config', 'none.json'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('none.json'),
  });
});

test('--exclude adds to the configuration, also for a file that is named or a folder elsewhere', () => {
  const folder = projectWith({ [CONFIG]: { exclude: ['a.pl'] }, 'other/': '' });
  expect(levelsIn(folder, '--exclude', './t/old')).toEqual(['t/b.t warning']);
  expect(levelsIn(folder, '--exclude', 'b.t', '--exclude', 'old/', 't/b.t', 't/old/c.t')).toEqual([]);
  expect(levelsIn(join(folder, 'other'), '../t', '--exclude', 'old/')).toEqual(['../t/b.t warning']);
});

describe('a baseline in the configuration', () => {
  function recorded(files, ...flags) {
    const folder = projectWith({ [CONFIG]: { baseline: 't/known.json' }, ...files });
    cli(folder, ['check', '--write-baseline', 't/known.json', ...flags]);
    return { folder, entries: () => JSON.parse(readFileSync(join(folder, 't/known.json'), 'utf8')).files };
  }

  test('leaves only what is new, from any folder', () => {
    const { folder } = recorded();
    expect(cli(folder, ['check'])).toMatchObject({ status: 0, stderr: '' });
    writeFileSync(join(folder, 't/b.t'), `${UNCHECKED}chdir $d;\n`);
    expect(levelsIn(join(folder, 't'))).toEqual(['b.t warning']);
    expect(levelsIn(folder, '--no-baseline')).toHaveLength(4);
  });

  test('says how many entries no longer match, and pruning removes those alone', () => {
    const { folder, entries } = recorded({ 'a.pl': 'chdir $d;\nchdir $d;\n' });
    writeFileSync(join(folder, 'a.pl'), 'chdir $d;\nchdir $new;\n');
    rmSync(join(folder, 't/b.t'));
    expect(cli(folder, ['check']).stderr).toMatch(/2 entries of t\/known.json no longer match.*--prune-baseline/);
    expect(cli(folder, ['check', 'a.pl']).stderr).toContain('1 entry');
    expect(cli(folder, ['check', '--prune-baseline'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('pruned 2'),
    });
    expect(entries()).toEqual({ '../a.pl': [expect.any(String)], 'old/c.t': [expect.any(String)] });
    expect(cli(folder, ['check'])).toMatchObject({ status: 1, stderr: '' });
  });

  test.each([[[]], [['--select', 'two-arg-open']], [['--exclude', 't/']], [['t/old']]])(
    'keeps what a run with %j does not show',
    (flags) => {
      const { folder, entries } = recorded({ 'a.pl': 'open F, $path;\n' }, '--hints', '--all-rules');
      const before = entries();
      expect(cli(folder, ['check', '--prune-baseline', ...flags]).stderr).toContain('pruned 0');
      expect(entries()).toEqual(before);
    },
  );
});
