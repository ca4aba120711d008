import { expect } from 'chai';
import { commands, DiagnosticSeverity, extensions, Range, Selection, window, workspace } from 'vscode';
import { after, diagnosticsOf, eventually, open, provide, read, rulesIn, test, uriOf, write } from './support.mjs';

export { run } from './support.mjs';

const UNCHECKED = "open my $in, '<', 'data.txt';\n";
const extension = () => extensions.getExtension('perl-file-io.perl-file-io');
const status = () => extension().exports.status();
const finds = (document, ...rules) => eventually(() => expect(rulesIn(document)).to.have.members(rules));
const becomes = (document, text) => eventually(() => expect(document.getText()).to.equal(text));

async function actionTitled(document, title) {
  const actions = await provide('CodeAction', document, diagnosticsOf(document)[0].range, undefined, 20);
  expect(actions.map((it) => it.title)).to.include(title);
  return actions.find((it) => it.title === title);
}

async function type(text) {
  const editor = window.activeTextEditor;
  const end = editor.document.positionAt(Infinity);
  editor.selection = new Selection(end, end);
  await editor.edit((builder) => builder.insert(end, text));
}

test('the installed extension wakes on a Perl file, and underlines a mistake', async () => {
  const document = await open('first.pl', UNCHECKED);
  await finds(document, 'unchecked-open');
  const [{ range, code }] = diagnosticsOf(document);
  expect(document.getText(range)).to.match(/^open/);
  expect(await read(code.target)).to.match(/^# unchecked-open/);
  expect(extension().extensionUri.path).to.match(/extensions\/perl-file-io\.perl-file-io-|^\/proxy/);
  expect(status().text).to.equal('$(check) File I/O');
  expect(typeof importScripts === 'function', 'runs in a web worker').to.equal(globalThis.host === 'web');
  expect(workspace.isTrusted, 'trusted').to.equal(globalThis.host === 'desktop');
});

test('findings follow the typing, and point to their cause', async () => {
  const document = await open('typing.pl', 'my $name = <STDIN>;\n');
  await type("open my $in, '<', $name or die $!;\n");
  await finds(document, 'missing-chomp');
  expect(diagnosticsOf(document)[0].relatedInformation[0].location.range.start.line).to.equal(0);
});

test('the preferred quick fix mends the line', async () => {
  const document = await open('fix.pl', UNCHECKED);
  await finds(document, 'unchecked-open');
  await commands.executeCommand('editor.action.codeAction', { kind: 'quickfix', preferred: true, apply: 'first' });
  await eventually(() => expect(document.getText()).to.match(/^open my \$in, '<', 'data.txt' or die ".*\$!";\n$/));
  await finds(document);
});

test('hover explains a mode, a file test, a handle and permissions', async () => {
  const document = await open(
    'hover.pl',
    "open my $log, '>>', 'app.log' or die $!;\nprint $log -s 'a';\nchmod 0640, 'a' or die $!;\n",
  );
  const hoverAfter = async (text) => (await provide('Hover', document, after(document, text)))[0].contents[0].value;
  await eventually(async () => expect(await hoverAfter("'>")).to.match(/append/i));
  expect(await hoverAfter('$log -')).to.match(/size/i);
  expect(await hoverAfter('print $l')).to.include('app.log');
  expect(await hoverAfter('06')).to.include('rw-r-----');
});

test('completion offers modes and paths', async () => {
  await write('notes.txt', '');
  const document = await open('complete.pl', "open my $in, '', '' or die $!;\n");
  const labelsAfter = async (text) =>
    (await provide('CompletionItem', document, after(document, text))).items.map(({ label }) => label);
  await eventually(async () => expect(await labelsAfter("$in, '")).to.include.members(['<', '>>', '+<']));
  expect(await labelsAfter("'', '")).to.include('notes.txt');
});

test('a snippet expands to code with no finding', async () => {
  const document = await open('snippet.pl', '');
  await type('open-read');
  await eventually(async () => {
    await commands.executeCommand('editor.action.triggerSuggest');
    await commands.executeCommand('acceptSelectedSuggestion');
    expect(document.getText()).to.include('while (my $line = <$in>) {');
  });
  await type(UNCHECKED.replace('$in', '$other'));
  await finds(document, 'unchecked-open');
});

test('a constant brings its use line', async () => {
  const document = await open('constant.pl', 'use strict;\nflock $fh, LOCK_E');
  await eventually(async () => {
    const { items } = await provide('CompletionItem', document, after(document, 'LOCK_E'));
    const item = items.find(({ label }) => label === 'LOCK_EX');
    expect(item.additionalTextEdits[0].newText).to.match(/use Fcntl .*(LOCK_EX|:flock)/);
  });
});

test('signature help and inlay hints show', async () => {
  const document = await open('help.pl', "chmod 0755, 'a' or die $!;\nseek $fh, 0, ");
  const help = await eventually(async () => {
    const found = await provide('SignatureHelp', document, after(document, '$fh, 0, '));
    expect(found.signatures[0].label).to.match(/^seek/);
    return found;
  });
  expect(help.activeParameter).to.equal(2);
  const hints = await provide('InlayHint', document, new Range(0, 0, 1, 0));
  expect(hints.map(({ label }) => label)).to.eql(['rwxr-xr-x']);
});

test('safe findings are fixed by the command, and on save', async () => {
  const [before, fixed] = ['open my $in, "<data.txt" or die $!;\n', 'open my $in, \'<\', "data.txt" or die $!;\n'];
  const document = await open('all.pl', before);
  await finds(document, 'two-arg-open');
  expect(await commands.executeCommand('perlFileIO.fixAll')).to.equal('Applied 1 safe fix.');
  await becomes(document, fixed);
  await workspace.getConfiguration('editor').update('codeActionsOnSave', { 'source.fixAll': 'explicit' }, false);
  await type(before);
  await commands.executeCommand('workbench.action.files.save');
  await eventually(async () => expect(await read(document.uri)).to.equal(fixed + fixed));
  await workspace.getConfiguration('editor').update('codeActionsOnSave', undefined, false);
});

test('every finding of one rule is fixed at once', async () => {
  const document = await open('every.pl', UNCHECKED + UNCHECKED.replace('$in', '$other'));
  await finds(document, 'unchecked-open', 'unchecked-open');
  await workspace.applyEdit(
    (await actionTitled(document, 'Fix every unchecked-open in this file (stops on failure)')).edit,
  );
  await finds(document);
});

test('modernizing shows the difference at once, and one command applies it', async () => {
  const before = 'open F, ">$x";\nprint F "a";\n';
  const document = await open('old.pl', before);
  const preview = async () => {
    await commands.executeCommand('perlFileIO.modernize');
    return workspace.openTextDocument(window.tabGroups.activeTabGroup.activeTab.input.modified);
  };
  const shown = (await preview()).getText();
  expect(shown).to.match(/^open my \$(\w+), '>', \$x or die .*\nprint \{?\$\1/);
  expect(document.getText()).to.equal(before);
  expect(await commands.executeCommand('perlFileIO.applyModernized')).to.equal('Applied 3 fixes.');
  expect(window.activeTextEditor.document.getText()).to.equal(shown);
  expect(await commands.executeCommand('perlFileIO.modernize')).to.equal('There is nothing to modernize.');

  await type(UNCHECKED);
  const diff = await preview();
  await window.showTextDocument(document, { viewColumn: 2 });
  await type('# later\n');
  await eventually(() => expect(diff.getText()).to.match(/for reading: \$!";\n# later\n$/));
  const edited = diff.getText();
  await window.tabGroups.close(window.tabGroups.all.flatMap(({ tabs }) => tabs.filter(({ input }) => input?.modified)));
  expect(await commands.executeCommand('perlFileIO.applyModernized')).to.equal('Applied 1 fix.');
  expect(document.getText()).to.equal(edited);
});

test('a folder is modernized by kind and one by one', async () => {
  const before = 'open F, ">$x";\nprint F "a";\nopen G, $command;\n';
  const uris = [await write('legacy/a.pl', before), await write('legacy/b.pl', before)];
  await commands.executeCommand('perlFileIO.modernizeFolder', uriOf('legacy'));
  const { modernize } = extension().exports;
  const [respelling, failing, left] = modernize.rows();
  expect([respelling, failing, left].map(({ label }) => label)).to.eql([
    'Only respell',
    'Add a way to fail',
    'Left as it is',
  ]);
  expect(failing.children[0].children[0].description).to.match(/legacy\/a.pl:1 · stops on failure$/);
  expect(left.children[0].description).to.include('mode may be part of a value');

  await modernize.choose(failing, false);
  await modernize.choose(failing.children[0].children.at(-2), true);
  expect(await commands.executeCommand('perlFileIO.applyModernized')).to.match(/^Applied 7 fixes in 2 files/);
  const documents = await Promise.all(uris.map((uri) => workspace.openTextDocument(uri)));
  expect(documents.map((it) => it.getText().split('\n')[0])).to.eql([
    "open my $fh, '>', $x;",
    `open my $fh, '>', $x or die "Cannot open '$x' for writing: $!";`,
  ]);
  await workspace.fs.delete(uriOf('legacy'), { recursive: true });
});

test('the light bulb says why there is no fix', async () => {
  const document = await open('why.pl', 'open my $in, $command or die $!;\n');
  await finds(document, 'two-arg-open');
  const { command } = await actionTitled(document, 'No fix for two-arg-open: why?');
  expect(await commands.executeCommand(command.command, ...command.arguments)).to.include(
    'mode may be part of a value',
  );
});

test('a handle leads to its open, and shows its uses', async () => {
  const document = await open('uses.pl', "\nopen LOG, '>', 'a' or die $!;\nprint LOG 1;\nclose LOG;\n");
  await eventually(async () => {
    const [{ range }] = await provide('Definition', document, after(document, 'print L'));
    expect(range.start.line).to.equal(1);
  });
  const uses = await commands.executeCommand(
    'vscode.executeDocumentHighlights',
    document.uri,
    after(document, 'print L'),
  );
  expect(uses.map(({ kind }) => kind)).to.eql([0, 2, 0]);
});

for (const where of ['on this line', 'in this file']) {
  test(`a finding is ignored ${where}`, async () => {
    const document = await open(`${where}.pl`, UNCHECKED);
    await finds(document, 'unchecked-open');
    await workspace.applyEdit((await actionTitled(document, `Ignore unchecked-open ${where}`)).edit);
    await finds(document);
  });
}

test('ignoring in the project writes the configuration of that folder alone', async () => {
  const other = await open('other.pl', UNCHECKED);
  const document = await open('project.pl', UNCHECKED, 1);
  await commands.executeCommand('workbench.action.keepEditor');
  await finds(document, 'unchecked-open');
  const { command } = await actionTitled(document, 'Ignore unchecked-open in this project');
  await commands.executeCommand(command.command, ...command.arguments);
  await finds(document);
  expect(JSON.parse(await read(uriOf('perl-file-io.json', 1))).rules).to.eql({ 'unchecked-open': 'off' });
  expect(rulesIn(other)).to.eql(['unchecked-open']);

  const config = await workspace.openTextDocument(uriOf('perl-file-io.json', 1));
  await commands.executeCommand(command.command, command.arguments[0], 'two-arg-open');
  expect(JSON.parse(await read(config.uri)).rules).to.have.keys('unchecked-open', 'two-arg-open');
  const editor = await window.showTextDocument(config);
  await editor.edit((builder) => builder.insert(new Range(0, 0, 0, 0).start, '// not saved\n'));
  await commands.executeCommand(command.command, command.arguments[0], 'magic-number');
  expect([config.languageId, config.isDirty]).to.eql(['jsonc', true]);
  expect(config.getText()).to.include('magic-number');
  expect(await read(config.uri)).not.to.include('not saved');
  await commands.executeCommand('workbench.action.revertAndCloseActiveEditor');

  await workspace.fs.delete(config.uri);
  await finds(document, 'unchecked-open');
});

test('a configuration that changes on disk applies at once, and the status says why a file is skipped', async () => {
  const document = await open('vendor/lib.pl', UNCHECKED);
  await finds(document, 'unchecked-open');
  await write('vendor/perl-file-io.json', '{ "exclude": ["lib.pl"] }');
  await finds(document);
  await eventually(() => expect(status().tooltip).to.include('excluded by perl-file-io.json'));
});

test('a finding of the baseline is a hint, and an entry that matches nothing is pruned', async () => {
  const files = { 'a.pl': ['unchecked-open b2a31e64e77ad6d0'], 'gone.pl': ['unchecked-open b2a31e64e77ad6d0'] };
  const baseline = await write('team/known.json', JSON.stringify({ version: 1, files }));
  await write('team/house.json', '{ "baseline": "known.json" }');
  await write('team/perl-file-io.json', '{ "extends": "house.json" }');
  const document = await open('team/a.pl', "open my $in, '<', $path;\n");
  await eventually(() => expect(diagnosticsOf(document).map((it) => it.severity)).to.eql([DiagnosticSeverity.Hint]));
  expect(await commands.executeCommand('perlFileIO.pruneBaseline')).to.equal('Pruned 1 entry.');
  expect(JSON.parse(await read(baseline)).files).to.have.keys('a.pl');
});

test('a setting changes a level', async () => {
  const document = await open('setting.pl', UNCHECKED);
  await finds(document, 'unchecked-open');
  await workspace.getConfiguration('perlFileIO').update('rules', { 'unchecked-open': 'off' }, false);
  await finds(document);
  await workspace.getConfiguration('perlFileIO').update('rules', undefined, false);
  await finds(document, 'unchecked-open');
});

test('an untitled document and a .cgi file are checked', async () => {
  await commands.executeCommand('perlFileIO.openSample');
  const { document } = window.activeTextEditor;
  expect(document.isUntitled).to.equal(true);
  await eventually(() => expect(rulesIn(document)).to.include.members(['missing-chomp', 'unlink-directory']));
  await finds(await open('form.cgi', "open my $in, '<', '/etc/motd';\n"), 'unchecked-open');
  await finds(await open('form.fcgi', "open my $in, '<', '/etc/motd';\n"), 'unchecked-open');
  await open('other.cgi', '#!/usr/bin/env python3\nopen("a")\n');
  await eventually(() => expect(window.activeTextEditor.document.languageId).to.equal('python'));
});

test('the workspace check reaches closed files in every folder', async () => {
  const text = 'open my $in, "<$x" or die $!;\n';
  const uris = [await write('deep/closed.pm', text), await write('tool', `#!/usr/bin/perl\n${text}`, 1)];
  const summary = await commands.executeCommand('perlFileIO.checkWorkspace');
  expect(summary).to.include({ isCancelled: false });
  expect(summary.findings).to.be.at.least(2);
  for (const uri of uris) await finds({ uri }, 'two-arg-open');

  await workspace.fs.rename(uriOf('deep'), uriOf('moved'));
  const [moved, added] = [uriOf('moved/closed.pm'), await write('moved/added.pl', text)];
  await finds({ uri: uris[0] });
  for (const uri of [moved, added]) await finds({ uri }, 'two-arg-open');

  await commands.executeCommand('perlFileIO.restart');
  for (const uri of [moved, added, uris[1]]) await finds({ uri }, 'two-arg-open');
  await workspace.fs.delete(uriOf('moved'), { recursive: true });
  await finds({ uri: added });
  await commands.executeCommand('perlFileIO.clearWorkspace');
  await finds({ uri: uris[1] });
});

test('an edit to a library, saved or not, updates the script that uses it', async () => {
  const library = await write('app/common.pl', 'sub ask { scalar <STDIN> }\n1;\n');
  const document = await open('app/main.pl', "require './common.pl';\nchdir ask() or die $!;\n");
  await finds(document, 'missing-chomp');
  expect(diagnosticsOf(document)[0].relatedInformation[0].location.uri.path).to.equal(library.path);
  await write('app/common.pl', "sub ask { '/' }\n1;\n");
  await finds(document);
  const editor = await window.showTextDocument(library, { preview: false, viewColumn: 2 });
  await editor.edit((builder) => builder.replace(new Range(0, 10, 0, 13), 'readline(STDIN) . ""'));
  await finds(document, 'missing-chomp');
  expect(editor.document.isDirty).to.equal(true);
});

test('a path is a link with a hover, and findings follow its file', async () => {
  const data = await write('data/names.txt', 'alpha\r\n');
  const document = await open(
    'data/read.pl',
    "open my $in, '<', 'names.txt' or die $!;\nwhile (<$in>) { chomp; print if $_ eq 'alpha' }\n",
  );
  await finds(document, 'crlf-data');
  const [{ range, target }] = await provide('Link', document);
  expect([document.getText(range), target.path]).to.eql(['names.txt', data.path]);
  const [{ contents }] = await provide('Hover', document, after(document, "'nam"));
  expect(contents[0].value).to.include('7 bytes').and.include('CRLF').and.include('\nalpha\n');
  await write('data/names.txt', 'alpha\n');
  await finds(document);
});

test('the audit lists what the active file does, follows an edit, and leads to the line', async () => {
  await open('audited.pl', "system 'ls';\n");
  const listed = () =>
    extension().exports.audit.rows.map(({ label, children }) => [label, ...children.map((it) => it.label)]);
  await eventually(async () => {
    await commands.executeCommand('perlFileIO.audit.focus');
    expect(listed()).to.eql([['Runs', 'ls']]);
  });
  await type('unlink "/tmp/$name";\n');
  await eventually(() =>
    expect(listed()).to.eql([
      ['Deletes', '/tmp/{$name}'],
      ['Runs', 'ls'],
    ]),
  );
  const { command } = extension().exports.audit.rows[0].children[0];
  await commands.executeCommand(command.command, ...command.arguments);
  await eventually(() => expect(window.activeTextEditor.selection.active.line).to.equal(1));
});

test('a message of Perl is explained, with the finding behind it', async () => {
  await open('explained.pl', `${UNCHECKED}my $line = <$in>;\n`);
  const message = 'readline() on closed filehandle $in at explained.pl line 2.';
  const page = await commands.executeCommand('perlFileIO.explainMessage', message);
  expect(page).to.include('Usual causes').and.include('`explained.pl:1`, `unchecked-open`');
  expect(await commands.executeCommand('perlFileIO.explainMessage', 'Out of cheese')).to.include('not known');
  await commands.executeCommand('workbench.action.closeAllEditors');
});

test('the server comes back from a restart', async () => {
  const document = await open('restart.pl', '');
  await commands.executeCommand('perlFileIO.restart');
  await type(UNCHECKED);
  await finds(document, 'unchecked-open');
  expect(status().text).to.equal('$(check) File I/O');
  await commands.executeCommand('perlFileIO.showLog');
  await eventually(() => expect(window.visibleTextEditors.map((it) => it.document.uri.scheme)).to.include('output'));
});
