import { expect, test } from 'vitest';
import { withDefaults } from '../../server/src/features/completion/snippets';
import withModules from '../../snippets/modules.json';
import plain from '../../snippets/perl.json';
import { rulesIn, withAllRules } from '../support/core.mjs';
import { perl, skipWithoutModules } from '../support/scratch.mjs';

const files = { 'input.txt': 'é\n', 'notes.txt': 'an old note\n', 'data.bin': 'x'.repeat(70_000), 'draft.txt': 'd' };
Object.assign(files, { 'old.txt': '', 'secret.txt': '', 'state.txt': 'a longer text\n', 'build/x': '' });

const RESULTS = {
  'open-write': { 'output.txt': 'text\n' },
  'open-append': { 'app.log': 'text\n' },
  'open-update': { 'notes.txt': 'an new note\n' },
  'edit-in-place': { 'notes.txt': 'an new note\n', 'notes.txt.bak': 'an old note\n' },
  'file-rename': { 'final.txt': 'd' },
  'file-copy': { 'copy.txt': 'Ã©\n' },
  'file-replace': { 'state.txt': 'text\n' },
  'lock-rewrite': { 'state.txt': 'text\n' },
  'sysopen-create': { 'new.txt': 'text\n' },
};

test.for(Object.entries({ ...plain, ...withModules }))(
  '%s runs cleanly and gets no finding',
  ([name, { body, prefix }], context) => {
    const code = withDefaults(body.join('\n'));
    skipWithoutModules(context, code);
    const run = perl(`use strict; use warnings;\n${code}`, { files, input: 'yes\n' });
    expect(run.stderr).toBe('');
    expect(run.files).toMatchObject(RESULTS[name] ?? { f: 'one\ntwo\n' });
    expect(rulesIn(withAllRules(code))).toEqual([]);
    // With a prefix, VS Code would offer it for any word that has some of its letters.
    expect(prefix).toBeUndefined();
    // A variable that is typed in a field must not stay text.
    expect(body.join('\n')).not.toMatch(/'\$\{\d:[^}<]/);
    // A bare dollar would start a variable of the snippet.
    expect(body.join('\n').replace(/\\./g, '')).not.toMatch(/\$(?!0|\{\d)/);
  },
);
