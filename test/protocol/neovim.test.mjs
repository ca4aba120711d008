import { readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { isInstalled } from '../../scripts/lib/run.mjs';
import { CLI, runIn, scratch } from '../support/scratch.mjs';

test.runIf(isInstalled('nvim'))('the lines for Neovim in the docs work', () => {
  const [current, older] = readFileSync('docs/integrations.md', 'utf8').match(/(?<=```lua\n).*?(?=```)/gs);
  const [major, minor] = /v(\d+)\.(\d+)/
    .exec(runIn('.', 'nvim', ['--version']).stdout)
    .slice(1)
    .map(Number);
  const setup = major > 0 || minor >= 11 ? current : older;
  const folder = scratch({ 'init.lua': setup, 'a.pl': "open my $in, '<', $path;\n", 'bin/': '' });
  symlinkSync(CLI, join(folder, 'bin', 'perl-file-io'));
  const report =
    'lua vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end); io.write(vim.diagnostic.get(0)[1].code)';
  const env = { HOME: folder, PATH: join(folder, 'bin') + delimiter + process.env.PATH };
  const args = ['--headless', '-n', '-u', 'init.lua', 'a.pl', '-c', report, '-c', 'qa!'];
  expect(runIn(folder, 'nvim', args, { env })).toMatchObject({
    stdout: 'unchecked-open',
    stderr: expect.not.stringMatching(/deprecated/),
  });
});
