// Paths and discovery on a file system as Windows has it: drive letters, backslashes, UNC names and no letter case.
import { describe as suite, expect, test } from 'vitest';
import { describe as describeEntry } from '../../server/src/disk/disk';
import { Configs } from '../../server/src/project/configs';
import { findPerlFiles } from '../../server/src/project/discovery';
import { resolveFrom } from '../../server/src/project/files';
import { Project } from '../../server/src/project/project';
import { expandWildcards } from '../../server/src/project/wildcards';
import { analyse, rulesIn } from '../support/core.mjs';
import { inMemory } from '../support/project.mjs';
import { checkAsJson, scratch } from '../support/scratch.mjs';

test.each([
  ['c:/proj/bin', '/data/in.txt', 'c:/data/in.txt'],
  ['c:/proj/bin', '\\data\\in.txt', 'c:/data/in.txt'],
  ['c:/proj/bin', '..\\lib', 'c:/proj/lib'],
  ['c:/proj/bin', 'C:\\Proj\\lib\\..\\Data', 'c:/proj/Data'],
  ['C:/proj/bin', 'c:/proj/lib', 'C:/proj/lib'],
  ['c:/proj/bin', 'D:\\x', 'D:/x'],
  ['c:/proj/bin', 'c:x', undefined],
  ['c:/proj/bin', '..\\..\\..', undefined],
  ['c:/proj/bin', '\\\\host\\share\\x', '//host/share/x'],
  ['//host/share/proj', '/x', '//host/share/x'],
  ['//host/share/proj', '\\\\HOST\\Share\\proj\\x', '//host/share/proj/x'],
  ['/proj/bin', '..\\lib', '/proj/bin/..\\lib'],
  ['/proj/bin', '//x/y', '/x/y'],
  ['/proj/bin', 'C:/x', undefined],
  ['vfs://host/proj', '/x', 'vfs://host/x'],
])('from %s, %s leads to %s', (folder, path, location) => {
  expect(resolveFrom(folder, path)).toBe(location);
});

suite.each(['c:/proj', '//host/share/proj'])('in %s', (root) => {
  const top = root.toUpperCase().replaceAll('/', '\\');
  const disk = (contents) => inMemory(contents, { root, ignoresCase: true });
  const LIBRARY = { 'lib/common.pl': 'sub ask { scalar <STDIN> }\n1;\n', 'data/in.txt': '', 'bin/main.pl': '' };

  function settled(text, includePaths = []) {
    const place = { location: `${root}/bin/main.pl`, folder: `${root}/bin`, root, includePaths, readsData: true };
    return new Project(disk(LIBRARY), { isOnWindows: true }).settle(analyse(text), place, true);
  }
  const quoted = (path) => `'${path.replaceAll('\\', '\\\\')}'`;

  test.each([
    [`require ${quoted('..\\lib\\common.pl')};`, []],
    [`require ${quoted(`${top}\\lib\\common.pl`)};`, []],
    [`use lib ${quoted('..\\lib')}; require 'common.pl';`, []],
    [String.raw`use FindBin; require "$FindBin::Bin\\..\\lib\\common.pl";`, []],
    [`require ${quoted('lib\\common.pl')};`, ['.\\']],
  ])('a library is found by %s', async (load, includePaths) => {
    expect(rulesIn(await settled(`${load} chdir ask() or die $!;`, includePaths))).toContain('missing-chomp');
  });

  test.each([
    ['..\\data\\in.txt', true],
    [`${top}\\data\\in.txt`, true],
    ['/data/in.txt', false],
  ])('%s is a file of the project: %s', async (path, isFound) => {
    const { files } = (await settled(`open my $in, '<', ${quoted(path)} or die $!;`)).model.projectContext;
    expect([...files.values()].map(({ location }) => location)).toEqual(isFound ? [`${root}/data/in.txt`] : []);
  });

  test('a name in another case is no mistake, and no fix writes for the shell of Unix', async () => {
    const { findings } = await settled("open my $in, '<', '../data/IN.TXT' or die $!; print `sort $ARGV[0]`;");
    expect(findings.map(({ rule, prospect }) => [rule.id, prospect().kind])).toEqual([['shell-injection', undefined]]);
  });

  test.each([
    ['[core]\n\tignorecase = true\n', ['A.PL']],
    ['[core]\n\tignorecase = false\n', ['A.PL', 'Build/b.pl']],
  ])('a search heeds %j', async (config, names) => {
    const files = disk({ '.git/config': config, '.gitignore': 'build/\n', 'A.PL': '', 'Build/b.pl': '' });
    const found = [];
    for await (const { location } of findPerlFiles(files, new Configs(files), root)) found.push(location);
    expect(found).toEqual(names.map((name) => `${root}/${name}`));
  });

  test.each([
    ['*.pl', ['A.PL', 'b.pl']],
    ['lib\\?.p*', ['lib/c.pm']],
    ['*\\*.pm', ['lib/c.pm']],
    ['*.cgi', ['*.cgi']],
  ])('the argument %s stands for %j', async (pattern, paths) => {
    const files = disk({ 'A.PL': '', 'b.pl': '', '.hidden.pl': '', 'lib/c.pm': '' });
    expect(await expandWildcards(files, root, pattern, true)).toEqual(paths);
  });
});

test('the command expands a wildcard that no shell has', () => {
  const folder = scratch({ 'a.pl': 'chdir $x;', 'b.pm': 'chdir $x;' });
  expect(checkAsJson(folder, '*.pl')).toMatchObject({ status: 1, findings: [{ file: 'a.pl' }] });
  expect(checkAsJson(folder, '*.t').status).toBe(2);
});

test('a folder that only its listing calls a link is searched', () => {
  const entry = { name: Buffer.from('OneDrive'), isSymbolicLink: () => true };
  expect(describeEntry(scratch({ 'OneDrive/': '' }), entry)).toEqual({
    name: 'OneDrive',
    kind: 'folder',
    isLink: false,
  });
});
