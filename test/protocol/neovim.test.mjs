import { readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { isInstalled } from '../../scripts/lib/run.mjs';
import { CLI, runIn, scratch } from '../support/scratch.mjs';

test.runIf(isInstalled('nvim'))('the lines for Neovim in the docs work', () => {
  const [, setup] = /```lua\n(.*?)```/s.exec(readFileSync('docs/integrations.md', 'utf8'));
  const folder = scratch({ 'init.lua': setup, 'a.pl': "open my $in, '<', $path;\n", 'bin/': '' });
  symlinkSync(CLI, join(folder, 'bin', 'perl-file-io'));
  const report =
    'lua vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end); io.write(vim.diagnostic.get(0)[1].code)';
  const env = { HOME: folder, PATH: join(folder, 'bin') + delimiter + process.env.PATH };
  const args = ['--headless', '-n', '-u', 'init.lua', 'a.pl', '-c', report, '-c', 'qa!'];
  expect(runIn(folder, 'nvim', args, { env }).stdout).toBe('unchecked-open');
});
