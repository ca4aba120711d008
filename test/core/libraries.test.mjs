import { expect, test, vi } from 'vitest';
import { checkFile, newProject } from '../../server/src/cli/checkFile';
import { jobsFor } from '../../server/src/cli/jobs';
import { disk } from '../../server/src/disk/disk';
import { Libraries } from '../../server/src/project/libraries';
import { scratch } from '../support/scratch.mjs';

const BASE = `package Base;
use Exporter 'import';
our @EXPORT = qw(ask);
sub ask { scalar <STDIN> }
sub again { my $self = shift; $self->ask }
1;
`;

test('a library is not analysed anew for each package that imports from it', async () => {
  const users = ['A', 'B', 'C', 'D'].map((it) => [`${it}.pm`, `package ${it};\nuse Base;\nchdir ask() or die $!;\n`]);
  const folder = scratch({ 'Base.pm': BASE, ...Object.fromEntries(users) });
  const analyse = vi.spyOn(Libraries.prototype, 'analyse');
  const project = newProject(disk);
  const rules = [];
  for (const job of await jobsFor([folder], {}))
    rules.push(...(await checkFile(job, {}, project)).findings.map(({ rule }) => rule));
  expect(rules).toEqual(users.map(() => 'missing-chomp'));
  expect(analyse).toHaveBeenCalledTimes(1);
});

test('the users of a module share its analysis, whatever else they load', async () => {
  const user = (own) => `use Prompt;\nuse ${own};\n${own}->read_answer;\nchdir Prompt::folder() or die $!;\n`;
  const reader = (name) => `package ${name};\nsub read_answer { scalar <STDIN> }\n1;\n`;
  const folder = scratch({
    'Base.pm': BASE,
    'Prompt.pm':
      'package Prompt;\nuse Base;\nsub folder { <STDIN>; Base::ask() }\nsub other { $_[0]->read_answer }\n1;\n',
    ...Object.fromEntries(
      ['A', 'B', 'C'].flatMap((it) => [
        [`${it}.pm`, reader(it)],
        [`${it}.pl`, user(it)],
      ]),
    ),
  });
  const analyse = vi.spyOn(Libraries.prototype, 'analyse').mockClear();
  const project = newProject(disk);
  const rules = [];
  for (const job of await jobsFor([folder], {}))
    rules.push(...(await checkFile(job, {}, project)).findings.map(({ rule }) => rule));
  expect(rules).toEqual(['missing-chomp', 'missing-chomp', 'missing-chomp']);
  // Alone, and with Base.
  expect(analyse.mock.calls.filter(([location]) => location.endsWith('/Prompt.pm'))).toHaveLength(2);
});
