import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { commandLineFor } from '../../scripts/lib/run.mjs';
import snippets from '../../snippets/perl.json';
import { compileErrors, runIn } from '../support/scratch.mjs';

test('on Windows only a batch file goes through the shell, with quotes', () => {
  const node = String.raw`C:\Program Files\nodejs\node.exe`;
  expect(commandLineFor(node, ['my dir'], 'win32')).toEqual({ file: node, words: ['my dir'], shell: false });
  expect(commandLineFor('npm', ['my dir'], 'win32')).toEqual({ file: 'npm', words: ['"my dir"'], shell: true });
  expect(commandLineFor('npm', ['my dir'], 'linux')).toEqual({ file: 'npm', words: ['my dir'], shell: false });
});

test('the pages in the extension have no link or picture, and name only commands that it has', () => {
  const listed = runIn('.', process.execPath, [
    'node_modules/@vscode/vsce/vsce',
    'ls',
    '--no-dependencies',
    '--readme-path',
    'media/page.md',
  ]);
  const pages = listed.stdout.split('\n').filter((it) => it.endsWith('.md') && existsSync(it));
  expect(pages).toContain('media/page.md');
  const prose = (path) => readFileSync(path, 'utf8').replace(/```[^]*?```|`[^`]*`/g, '');
  expect(pages.filter((path) => /\]\(|<img|\bnpm\b/.test(prose(path)))).toEqual([]);
  const [, table] = /\| command \| does \|\n.*\n([^]*?)\n\n/.exec(prose('media/page.md'));
  const named = table.split('\n').map((row) => row.split('|')[1].trim());
  expect(manifest.contributes.commands.map(({ title }) => title)).toEqual(expect.arrayContaining(named));
});

test("the sample's exercise compiles without a warning", () => {
  const defaults = {};
  const typed = snippets['open-read'].body
    .join('\n')
    .replace(/\$\{(\d)(?::([^}]*))?\}|\$0/g, (_, stop, text) => (defaults[stop] ??= text ?? ''))
    .replaceAll('\\$', '$');
  expect(typed).toContain('while (my $line = <$in>)');
  expect(compileErrors(readFileSync('sample/report.pl', 'utf8') + typed, ['-w'])).toBe('');
});
