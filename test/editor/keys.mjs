// Real keys in a real editor with its default settings: the extension must leave typing alone.
import { expect } from 'chai';
import { join } from 'node:path';
import { press, withEditor, withSecondTry } from './keyboard.mjs';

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
-d 'out' or mkdir 'out' or die "Cannot create out: $!";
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

/** Runs in the page. */
function watchForMarks() {
  const { document, MutationObserver } = globalThis;
  globalThis.marked = [];
  new MutationObserver(() => {
    const cursor = document.getElementById('status.editor.selection')?.textContent;
    if (document.querySelector('[class*="squiggly-"]')) globalThis.marked.push(cursor);
  }).observe(document.body, { childList: true, subtree: true });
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
