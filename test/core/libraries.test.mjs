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
