// Real keys in a real editor with its default settings: the extension must leave typing alone.
import { expect } from 'chai';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openPage } from '../../scripts/lib/browser.mjs';
import { editorUrl, installExtension, startCodeServer, writeSettings } from '../../scripts/lib/code-server.mjs';

// A line break is Enter, ⇥ is Tab on the list of completions, → is a plain Tab, and ↓ steps over a closing brace.
const SCRIPT = String.raw`use strict;
use warnings;
use Fcntl qw(:flock);

my $folder = shift // 'logs';
my $output = 'totals.txt';
my %totals;
print "Reading $folder\n";

sub walk
{
my ($dir) = @_;
opendir my $dh, $dir or die "Cannot list $dir: $!";
my @names = grep { /\.log\z/ } readdir $dh;
closedir $dh;
return map { "$dir/$_" } @names;↓

sub tally {
my ($path) = @_;
my $ok = open my $in, '<', $path;
die "Cannot read $path: $!" unless $ok;
while (my $line = <$in>) {
chomp $line;
my ($key, $count) = split /\t/, $line;
$tot⇥{$key} += $count;↓
close $in;↓

do
{
tal⇥($_) for walk($fol⇥);↓ until 1;
mkdir 'out' or -d 'out' or die "Cannot create out: $!";
chmod 0755, 'out' or die "Cannot change out: $!";
open(my $out, '>>', "out/$output")
→or die "Cannot write $output: $!";
flock $out, LOCK_EX or die "Cannot lock $output: $!";
print {$out}
"$_ $totals{$_}\n" for sort keys %tot⇥;
close $out or die "Cannot close $output: $!";
unlink 'stale' or $!{ENOENT} or die "Cannot delete: $!";
unl⇥ (%totals) {
pri⇥ $outp⇥, " is empty\n";↓
`;

const LIST = '.suggest-widget.visible';

const NAMED_KEYS = { '\n': ['Enter'], '⇥': ['Tab'], '→': ['Tab'], '↓': ['ArrowDown', 'End'], '←': ['ArrowLeft'] };

async function press(page, script) {
  // Whether the editor closes a brace by itself depends on how busy it is. Typed over, the result is the same.
  const keys = script.replaceAll('{\n', '{}←\n');
  for (const [i, key] of [...keys].entries()) {
    if (key === '⇥') await page.waitForSelector(`${LIST} .monaco-list-row`);
    // A person is slow enough for any list to open before Enter or Tab, and looks at it while starting a word.
    if ('\n⇥→'.includes(key) || /^\w{1,4}⇥/.test(keys.slice(i))) await page.waitForTimeout(300);
    for (const name of NAMED_KEYS[key] ?? []) await page.keyboard.press(name);
    if (!NAMED_KEYS[key]) await page.keyboard.type(key, { delay: 40 });
  }
}

/** Runs in the page. */
function watchForMarks() {
  const { document, MutationObserver } = globalThis;
  globalThis.marked = [];
  new MutationObserver(() => {
    const cursor = document.getElementById('status.editor.selection')?.textContent;
    if (document.querySelector('[class*="squiggly-"]')) globalThis.marked.push(cursor);
  }).observe(document.body, { childList: true, subtree: true });
}

/** A provider of completions that registers while a list is open makes the editor list every word, and Enter take one. */
async function waitForProviders(page) {
  await page.keyboard.press('F1');
  await press(page, 'Developer: Show Running Extensions\n');
  await page.waitForSelector('.runtime-extensions-editor .extension:has-text("Emmet"):has-text("Activation: ")');
  await page.click('.tab.active .codicon-close');
  await page.click('.view-lines');
}

/** The editor has races of its own on a busy machine. A fault of the extension shows both times. */
async function withSecondTry(attempt) {
  try {
    await attempt('first');
  } catch (error) {
    console.log(`keys: trying again after: ${error.message}`);
    await attempt('second');
  }
}

async function withEditor(profile, vsix, use) {
  const folder = join(profile, 'work');
  const file = join(folder, 'script.pl');
  mkdirSync(folder, { recursive: true });
  writeFileSync(file, '');
  if (vsix) installExtension(profile, vsix);
  writeSettings(profile, { 'files.autoSave': 'off' });
  const { host, stop } = await startCodeServer(profile);
  const { page, close } = await openPage();
  /** The text that some keys make of an empty file. */
  const typed = async (keys) => {
    for (const key of ['Escape', 'Control+a', 'Delete']) await page.keyboard.press(key);
    await press(page, keys);
    for (const key of ['Escape', 'Control+s']) await page.keyboard.press(key);
    await page.waitForSelector('.tab.active:not(.dirty)');
    return readFileSync(file, 'utf8');
  };
  try {
    await page.goto(editorUrl(host, { folder }, { openFile: file }));
    await page.click('.view-lines', { timeout: 60_000 });
    if (vsix) await page.waitForSelector('[id$="perlFileIO.status"] .codicon-check', { timeout: 60_000 });
    await waitForProviders(page);
    return await use(typed, page);
  } catch (error) {
    if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
    throw error;
  } finally {
    await close();
    stop();
  }
}

export const testKeys = (home, vsix) => withSecondTry((name) => typeAll(join(home, name), vsix));

async function typeAll(home, vsix) {
  const plain = await withEditor(join(home, 'plain'), undefined, (typed) => typed(SCRIPT));
  expect(plain).to.include('tally($_) for walk($folder);').and.include('print $output, " is empty');
  expect(plain.split('\n').length).to.be.above(40);
  await withEditor(join(home, 'keys'), vsix, async (typed, page) => {
    await page.evaluate(watchForMarks);
    expect(await typed(SCRIPT)).to.equal(plain);
    expect(await page.evaluate(() => globalThis.marked)).to.deep.equal([]);
    console.log('ok keys: a script comes out as it does without the extension, with no finding on the way');

    expect(await typed('# opened, output\nopen⇥')).to.include(`open my $in, '<:encoding(UTF-8)', "input.txt" or die`);
    expect(await typed('# unless\nunli⇥')).to.include('unlink $path or die');
    expect(await typed('open-r⇥→→fh→'))
      .to.include('while (my $line = <$fh>) {')
      .and.not.include('chmod');
    console.log('ok keys: a snippet comes by its builtin or its name, also while words are listed');

    await typed("open my $in, '<', 'data'");
    await page.waitForSelector('.squiggly-warning');
    console.log('ok keys: a statement that is left as it stands gets its finding');

    await typed('open LOG, ">>$path";');
    await page.waitForSelector('.squiggly-warning');
    for (const key of ['Home', 'Control+.']) await page.keyboard.press(key);
    await page.waitForSelector('.action-widget .monaco-list-row.focused:has-text("Fix this statement")');
    expect(await page.locator('.action-widget .monaco-list-row.action').count()).to.equal(7);
    await page.keyboard.press('Enter');
    await page.waitForSelector('.view-lines :text("appending")');
    console.log('ok keys: the first entry of the light bulb mends a whole statement');

    await typed('');
    await page.keyboard.press('F1');
    await press(page, 'Snippets: Insert Snippet\n');
    await page.waitForSelector('.quick-input-list :text("dir-list")');
    await press(page, 'file-chmod\n');
    await page.waitForSelector('.view-lines :text("secret.txt")');
    console.log('ok keys: Insert Snippet lists the snippets');
  });
}
