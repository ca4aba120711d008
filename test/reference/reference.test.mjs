import { expect, test } from 'vitest';
import { topics } from '../../server/src/features/explain';
import { builtinLike } from '../../server/src/model/queries/undefinedNames';
import { CONSTANTS } from '../../server/src/reference/constants';
import { ENCODINGS } from '../../server/src/reference/layers';
import { MODES } from '../../server/src/reference/modes';
import { AUTODIE_TAGS, MODULES, UNRELATED_MODULES } from '../../server/src/reference/modules';
import { toSymbolic } from '../../server/src/reference/permissions';
import { analyse } from '../support/core.mjs';
import { compileErrors, perl, skipWithoutModules } from '../support/scratch.mjs';

test.for([...new Map([...topics().values()].map((entry) => [entry.example, entry])).values()])(
  'the example of $name compiles, with no error or warning',
  (entry, context) => {
    skipWithoutModules(context, entry.example);
    expect(compileErrors(entry.example)).toBe('');
    // The example of `mktemp` shows the very call that its trap warns of.
    const findings = analyse(entry.example).findings.filter(({ level }) => level !== 'hint');
    expect(findings.map(({ rule }) => rule.id)).toEqual(entry.shortName === 'mktemp' ? ['insecure-tempfile'] : []);
  },
);

test.each([...MODES.values()].filter(({ kind }) => kind === 'file'))(
  'the mode $name does what its table says',
  (mode) => {
    const { output } = perl(`
    my $creates = open my $new, '${mode.name}', 'new';
    open my $fh, '${mode.name}', 'f' or die;
    my ($size, $start) = (-s 'f', tell $fh);
    print join ',', (map { $_ ? 'true' : 'false' } defined sysread($fh, my $b, 1), syswrite($fh, 'x') // 0, $creates, !$size),
      $start ? 'end' : 'start';`);
    expect(output).toBe([mode.reads, mode.writes, mode.creates, mode.truncates, mode.startsAt].join());
  },
);

test('the values of the constants', () => {
  const isX86Linux = process.platform === 'linux' && process.arch === 'x64';
  const constants = [...CONSTANTS.values()].filter(({ parameter }) => isX86Linux || parameter !== 'FLAGS');
  const { output } = perl(`use Fcntl qw(:DEFAULT :flock :seek); print join ',', ${constants.map(({ name }) => name)};`);
  expect(output).toBe(constants.map(({ value }) => value).join());
});

test('Perl knows each encoding', () => {
  const { output } = perl(
    `use Encode; print scalar grep { find_encoding($_) } qw(${[...ENCODINGS.keys()].join(' ')});`,
  );
  expect(output).toBe(String(ENCODINGS.size));
});

test('permissions read as ls shows them', () => {
  const modes = [0o640, 0o1363, 0o4755, 0o2644, 0o1776, 0];
  const { output } = perl(`for (${modes}) { chmod $_, 'f'; print substr(qx(ls -l f), 1, 9), ' ' }`);
  expect(output).toBe(modes.map((mode) => `${toSymbolic(mode)} `).join(''));
});

const importedBy = (use) => perl(`package T; ${use}; print join ' ', grep { exists &$_ } keys %T::;`).output.split(' ');

test.for([...MODULES.values()].filter((it) => it.exports))(
  'the exports of $name',
  ({ name: module, exports }, context) => {
    const { byDefault, onRequest, tags = {} } = exports;
    skipWithoutModules(context, `use ${module}`);
    const imported = importedBy(`use ${module}`);
    expect(byDefault.filter((name) => !imported.includes(name))).toEqual([]);
    expect(imported.filter((name) => onRequest.includes(name))).toEqual([]);
    expect(imported.filter((name) => (builtinLike(name) || CONSTANTS.has(name)) && !byDefault.includes(name))).toEqual(
      [],
    );
    for (const [request, names] of [[onRequest.join(' '), onRequest], ...Object.entries(tags)]) {
      expect(importedBy(`use ${module} qw(${request})`)).toEqual(expect.arrayContaining(names));
    }
  },
);

test('the modules that are taken as unrelated export no name that a rule would miss', () => {
  const modules = [...UNRELATED_MODULES].filter((name) => /^[A-Z]/.test(name) && !/^(Fatal|DBI|CGI::Carp)$/.test(name));
  const imported = importedBy(modules.map((name) => `use ${name}`).join(';'));
  expect(imported).toContain('Dumper');
  expect(imported.filter((name) => builtinLike(name) || CONSTANTS.has(name))).toEqual([]);
});

test.each([...AUTODIE_TAGS].filter(([tag]) => tag !== ':all'))('what autodie %s covers', (tag, names) => {
  const all = AUTODIE_TAGS.get(':all');
  const { output } = perl(`use autodie '${tag}'; BEGIN { print join ' ', grep { defined &$_ } qw(${all.join(' ')}) }`);
  expect(output.split(' ').sort()).toEqual(names.toSorted());
});
