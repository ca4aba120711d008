// What shows only on the screen of a real editor, done with real keys.
import { expect } from 'chai';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cli } from '../../bench/lib/corpus.mjs';
import { command, LIST, photograph, press, withEditor, withSecondTry } from './keyboard.mjs';

const scenes = [];
const scene = (name, play) => scenes.push([name, play]);

const HOVER = '.monaco-hover:not(.hidden)';
const SQUIGGLE = '[class*="squiggly-"]';

async function keys(page, ...names) {
  for (const name of names) await page.keyboard.press(name);
}

/** Replaces the text at one stroke, as a paste does. */
async function paste(page, text) {
  await keys(page, 'Escape', 'Control+a', 'Delete');
  await page.waitForSelector(SQUIGGLE, { state: 'detached' });
  await page.keyboard.insertText(text);
  await keys(page, 'Escape');
}

async function goTo(page, line, column) {
  await keys(page, 'Escape', 'Control+g');
  await page.waitForSelector('.quick-input-widget input:visible');
  await page.keyboard.type(`${line}:${column}\n`);
}

async function openFile(page, name) {
  await page.click(`.explorer-folders-view .monaco-list-row[aria-label="${name}"]`);
  await page.waitForSelector(`.tab.active:has-text("${name}")`);
  await page.click('.view-lines');
}

scene('Tab moves on from the field of a snippet', async ({ typed }) => {
  const text = await typed(`my ($input, $inventory);\nopen-r⇥in→$inp→inv→`);
  expect(text).to.include('my $in = "$inp";').and.include('open my $inv, ');
});

scene('words are completed after a sigil while the server is slow', async ({ typed, page, profile }) => {
  await typed('my $total = 1;\n');
  const signal = (name) => {
    const lines = execFileSync('ps', ['-eo', 'pid,args'], { encoding: 'utf8' }).split('\n');
    const [pid] = lines.find((it) => it.includes(profile) && it.includes('dist/server')).match(/\d+/);
    process.kill(Number(pid), name);
  };
  signal('SIGSTOP');
  try {
    await press(page, 'print $tot');
    await page.waitForTimeout(500);
  } finally {
    signal('SIGCONT');
  }
  await page.waitForSelector(`${LIST} .monaco-list-row:has-text("total")`);
});

scene('a path is completed in a two-argument open', async ({ typed, page, write }) => {
  write('orders.txt', '');
  await typed('');
  await press(page, 'open(FH, "<or');
  await page.waitForSelector(`${LIST} .monaco-list-row:has-text("orders.txt")`);
});

scene('an unfinished statement gets no finding', async ({ typed, page }) => {
  await typed('');
  await press(page, "open my $in, '<',");
  await page.waitForTimeout(3000);
  expect(await page.locator(SQUIGGLE).count()).to.equal(0);
});

scene('a link follows what a shell does to its file', async ({ page, write, folder }) => {
  await paste(page, "open my $in, '<', 'late.txt' or die $!;");
  await page.waitForTimeout(1500);
  expect(await page.locator('.detected-link').count()).to.equal(0);
  write('late.txt', 'a\n');
  await page.waitForSelector('.detected-link');
  rmSync(join(folder, 'late.txt'));
  await page.waitForSelector('.detected-link', { state: 'detached' });
});

for (const [code, column, words] of [
  ["system 'ls', '-l';", 3, 'status'],
  ['my $text = `ls`;', 14, 'command'],
  ['exit $? >> 8;', 7, 'signal'],
  ['use autodie;', 8, 'die'],
  ["my $mode = 0777; mkdir 'a', $mode;", 14, 'umask'],
  ["use File::Path 'make_path'; make_path('a', { mode => 0750 });", 56, 'rwxr-x---'],
  ["use Path::Tiny; my $text = path('notes.txt')->slurp_utf8;", 50, 'from Path::Tiny'],
]) {
  scene(`hover on ${code}`, async ({ page }) => {
    await paste(page, `\n\n\n${code}\nmy @logs = glob "logs/*.{txt,log}"; my @all = <data/[a-z]?.*>;`);
    await goTo(page, 4, column);
    await keys(page, 'Control+k', 'Control+i');
    await page.waitForSelector(`${HOVER}:has-text("${words}")`);
  });
}

scene('a mistake that a method makes is shown at its call', async ({ page }) => {
  const lines = [
    'package Runner;',
    'sub new { bless {}, shift }',
    'sub run { my ($self, $command) = @_; system $command }',
    'package main;',
    'use CGI;',
    "my $name = CGI->new->param('name');",
    'Runner->new->run("ls $name");',
  ];
  await paste(page, lines.join('\n'));
  await page.waitForSelector(SQUIGGLE);
  await goTo(page, 7, 15);
  await keys(page, 'Control+k', 'Control+i');
  await page.waitForSelector(`${HOVER}:has-text("shell-injection")`);
});

scene('a hover names the library that opens a handle', async ({ page, write }) => {
  write('common.pl', "our $FH;\nopen $FH, '>>', 'log' or die $!;\n1;\n");
  await paste(page, "require './common.pl';\nour $FH;\nprint $FH 'a';");
  await goTo(page, 3, 9);
  await page.waitForTimeout(1000);
  await keys(page, 'Control+k', 'Control+i');
  await page.waitForSelector(`${HOVER}:has-text("common.pl")`);
});

scene('a layer in a two-argument open is said to be part of the name', async ({ page }) => {
  await paste(page, '\n\n\nopen(FH, "<:encoding(UTF-8) data.txt") or die $!;');
  await goTo(page, 4, 18);
  await page.waitForSelector(SQUIGGLE);
  await keys(page, 'Control+k', 'Control+i');
  await page.waitForSelector(`${HOVER}:has-text("a part of the name")`);
});

scene('Modernize follows an edit, and applies once its preview is closed', async ({ page }) => {
  await paste(page, 'open(F, "<a") or die $!;\n');
  await page.waitForSelector(SQUIGGLE);
  await command(page, "Modernize This File's I/O");
  await page.waitForSelector('.monaco-diff-editor');
  await page.click('.tab.active .codicon-close');
  await page.click('.view-lines');
  await keys(page, 'Control+End');
  await press(page, 'mkdir $dir or die $!; open F, "<b";');
  await page.waitForSelector('.panel .monaco-list-row:has-text("Add a way to fail")');
  await photograph(page, 'modernize-edited');
  await page.click('.panel .action-label:has-text("Apply")');
  await page.waitForSelector('.view-lines :text("reading")');
});

scene('the light bulb says why it has no fix', async ({ page }) => {
  await paste(page, 'open(FH, "<:encoding(UTF-8) data.txt") or die $!;\nopen my $in, $command or die $!;');
  await goTo(page, 2, 15);
  await page.waitForSelector('.squiggly-warning');
  await keys(page, 'Control+.');
  await page.waitForSelector('.action-widget .monaco-list-row.focused:has-text("No fix for two-arg-open: why?")');
});

scene('one fix mends both faults of a CSV from Excel', async ({ page, write, folder }) => {
  write('excel.csv', '\uFEFFname,city\r\nAda,Leeds\r\n');
  const loop = "while (<$in>) {\nchomp;\nnext if $_ eq 'name,city';\nprint;\n}\n";
  await paste(page, `open my $in, '<', 'excel.csv' or die $!;\n${loop}`);
  await goTo(page, 4, 20);
  await page.waitForSelector('.squiggly-warning');
  await keys(page, 'Control+.');
  await page.waitForSelector('.action-widget .monaco-list-row.focused:has-text("Fix this statement")');
  await photograph(page, 'excel-before');
  await keys(page, 'Enter');
  await page.waitForSelector('.squiggly-warning', { state: 'detached' });
  await keys(page, 'Control+s');
  await page.waitForSelector('.tab.active:not(.dirty)');
  expect(execFileSync('perl', ['script.pl'], { cwd: folder, encoding: 'utf8' })).to.equal('Ada,Leeds');
});

scene('the configuration may have comments and trailing commas', async ({ page, write, folder }) => {
  write('perl-file-io.json', '{\n  // why\n  "rules": { "magic-number": "of", },\n}\n');
  await openFile(page, 'perl-file-io.json');
  await page.waitForSelector(SQUIGGLE);
  await page.waitForTimeout(2000);
  await goTo(page, 3, 33);
  await press(page, 'f');
  await keys(page, 'Escape', 'Control+s');
  await page.waitForSelector('.tab.active:not(.dirty)');
  await page.waitForTimeout(2000);
  expect(await page.locator(SQUIGGLE).count()).to.equal(0);
  expect(readFileSync(join(folder, 'perl-file-io.json'), 'utf8')).to.include('"off", }');
});

scene('to ignore a rule in the project leaves unsaved edits unsaved', async ({ page, folder }) => {
  await goTo(page, 2, 9);
  await press(page, ' not');
  await openFile(page, 'script.pl');
  await paste(page, 'chdir $dir;');
  await page.waitForSelector(SQUIGGLE);
  await keys(page, 'Home', 'Control+.');
  await page.waitForSelector('.action-widget .monaco-list-row:has-text("in this project")');
  await keys(page, 'ArrowUp', 'Enter');
  await openFile(page, 'perl-file-io.json');
  await page.waitForSelector('.view-lines :text("unchecked-call")');
  expect(readFileSync(join(folder, 'perl-file-io.json'), 'utf8')).not.to.include('not');
  await photograph(page, 'ignored-unsaved');
  await command(page, 'File: Revert File');
});

scene('the Problems panel follows the files', async ({ page, write, folder }) => {
  const row = (name) => `.markers-panel .monaco-list-row:has-text("${name}")`;
  write('old/first.pl', 'open F, ">$x";\n');
  await command(page, 'Check the Workspace');
  await page.waitForSelector(row('first.pl'));
  renameSync(join(folder, 'old'), join(folder, 'new'));
  renameSync(join(folder, 'new/first.pl'), join(folder, 'new/second.pl'));
  await page.waitForSelector(row('second.pl'));
  await page.waitForSelector(row('first.pl'), { state: 'detached' });
  await command(page, 'Restart the Server');
  write('new/third.pl', 'open F, ">$x";\n');
  await page.waitForSelector(row('third.pl'));
  await page.waitForSelector(row('second.pl'));
  await photograph(page, 'problems-after-restart');
  rmSync(join(folder, 'new'), { recursive: true });
  await page.waitForSelector(row('second.pl'), { state: 'detached' });
});

scene('a workspace is modernized by choice, and one Undo takes it back', async ({ page, write, folder }) => {
  const before = 'open(F, "<$name.txt");\nforeach (<F>) { print "$.: $_" }\nclose(F);\nopen(LOG, ">>log");\n';

  for (const name of ['a.pl', 'b.pl']) write(name, `${before}print LOG "done";\nopen(G, $command);\n`);
  await openFile(page, 'script.pl');
  await paste(page, '1;');
  await keys(page, 'Control+s');
  await command(page, "Modernize the Workspace's I/O");
  await page.waitForSelector('.monaco-diff-editor');
  await command(page, 'View: Toggle Maximized Panel');
  await page.waitForSelector('.monaco-list-row:has-text("Left as it is")');
  await photograph(page, 'modernize-all');
  await command(page, 'View: Toggle Maximized Panel');

  await page.click('.panel .monaco-list-row:has-text("Add a way to fail") [role=checkbox]');
  await page.waitForSelector('.panel .monaco-list-row:has-text("Add a way to fail"):has-text("0 of")');
  await photograph(page, 'modernize-chosen');
  await command(page, 'Apply the Ticked Changes');
  await page.waitForSelector('.monaco-diff-editor', { state: 'detached' });
  const textsBecome = async (isRight) => {
    const texts = () => ['a.pl', 'b.pl'].map((name) => readFileSync(join(folder, name), 'utf8'));
    for (let i = 0; i < 20 && !texts().every(isRight); i++) {
      await command(page, 'File: Save All Files');
      await page.waitForTimeout(300);
    }
    expect(texts().every(isRight), texts().join('\n')).to.equal(true);
  };
  await textsBecome((text) => text.includes("'>>'") && !text.includes('die'));
  await page.waitForSelector('.part.panel', { state: 'hidden' });
  await page.click('.view-lines');
  await keys(page, 'Control+z');

  await textsBecome((text) => text.startsWith(before));
});

scene('each step of the walkthrough fits its page', async ({ page }) => {
  await command(page, 'View: Close All Editors');

  await command(page, 'Welcome: Open Walkthrough');
  await page.waitForSelector('.quick-input-list :text("Find, understand and fix")');
  await press(page, 'Perl File\n');
  await page.waitForSelector('.getting-started-step');
  for (const [i, step] of (await page.locator('.getting-started-step').all()).entries()) {
    await step.locator('.step-title').click();
    await page.waitForTimeout(1000);
    await photograph(page, `walkthrough-${i}`);
    const description = await step.locator('.step-description-container').boundingBox();
    const box = await step.boundingBox();
    expect(description.y + description.height).to.be.at.most(box.y + box.height);
  }
});

scene('the audit follows typing, and a row leads to its line', async ({ page, write }) => {
  write('touch.pl', '');
  await command(page, 'View: Show Explorer');
  await openFile(page, 'touch.pl');
  await page.click('.pane-header:has-text("Files and Commands")');
  await page.waitForSelector('.pane-body:has-text("works on no file")');
  await page.click('.view-lines');
  await paste(
    page,
    'my $cart = shift;\nsub drop { unlink "/srv/shop/carts/$_[0]" or die $! }\ndrop($cart);\nopen my $log, ">>", "shop.log" or die $!;\neval $ENV{HOOK};\n',
  );
  await press(page, "system 'sync';");
  await page.waitForSelector('.pane-body .monaco-list-row:has-text("sync")');
  await page.click('.pane-body .monaco-list-row:has-text("/srv/shop/carts/{$cart}")');
  await page.waitForSelector('.statusbar :text("Ln 3,")');
});

scene('a message in the terminal is a link to its explanation', async ({ page, write }) => {
  write('report.pl', "use warnings;\nopen my $in, '<', 'none.txt';\nmy $line = <$in>;\n");
  await command(page, 'Terminal: Create New Terminal');
  await page.waitForSelector('.terminal.xterm.focus');
  await page.waitForTimeout(2000);
  await page.keyboard.type('clear; perl report.pl\n');
  await page.waitForTimeout(1500);
  const { x, y } = await page.locator('.xterm-screen:visible').boundingBox();
  // The terminal looks for links when the pointer enters a line, and drops them whenever it is drawn anew.
  const follow = async (across, tooltip, tab) => {
    for (let tries = 5; ; tries--) {
      await page.mouse.move(x + across, y + 100);
      await page.mouse.move(x + across, y + 8, { steps: 5 });
      try {
        await page.waitForSelector(`.workbench-hover:has-text("${tooltip}")`, { timeout: 4000 });
        await page.keyboard.down('Control');
        await page.mouse.click(x + across, y + 8);
        await page.keyboard.up('Control');
        return await page.waitForSelector(`.tab.active:has-text("${tab}")`, { timeout: 6000 });
      } catch (error) {
        if (tries === 0) throw error;
      }
    }
  };
  await follow(330, 'Open file in editor', 'report.pl');
  await follow(60, 'Explain this message', 'Message.md');
  await page.waitForTimeout(3000);
});

scene(
  'old findings are faint, a stale baseline is pruned, and an idle comment goes',
  async ({ page, write, folder }) => {
    await command(page, 'File: Save All Files');
    await command(page, 'View: Close All Editor Groups');
    write('team/perl-file-io.json', '{ "baseline": "known.json" }');
    write('team/old.pl', 'chdir $home;\nrename $from, $to;\n');
    execFileSync(process.execPath, [cli, 'check', '--write-baseline', 'known.json'], {
      cwd: join(folder, 'team'),
      stdio: 'ignore',
    });
    write('team/old.pl', 'chdir $home;\nprint 1;    # perl-file-io: ignore two-arg-open\n');
    await command(page, 'Perl File I/O: Check the Workspace');
    await page.click('.notification-toast .monaco-button:has-text("Prune the Baseline")');
    await page.waitForSelector('.notification-toast:has-text("Pruned 1 entry")');
    await page.click('.explorer-item:has-text("team")');
    await page.click('.explorer-item:has-text("old.pl")');
    await page.click('.view-lines');
    await page.keyboard.press('Control+End');
    await press(page, 'chdir $new;');
    await page.waitForSelector('.squiggly-warning');
    expect(await page.locator('.squiggly-warning').count()).to.equal(1);
    await photograph(page, 'baseline');
    for (const key of ['ArrowUp', 'End', 'Control+.']) await page.keyboard.press(key);
    await page.waitForSelector('.action-widget .monaco-list-row.focused:has-text("Remove the comment")');
    await page.keyboard.press('Enter');
    await page.waitForSelector('.view-line:has-text("perl-file-io")', { state: 'detached' });
  },
);

export const testScenes = (home, vsix) =>
  withSecondTry((attempt) => {
    const profile = join(home, attempt, 'scenes');
    return withEditor(profile, vsix, async (typed, page, folder) => {
      const write = (name, text) => {
        mkdirSync(dirname(join(folder, name)), { recursive: true });
        writeFileSync(join(folder, name), text);
      };
      for (const [name, play] of scenes) {
        await play({ typed, page, folder, profile, write });
        await photograph(page, name.replace(/\W+/g, '-'));
        console.log(`ok keys: ${name}`);
      }
    });
  });
