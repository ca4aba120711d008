// The server over standard input and output, as an editor uses it. Each time is a whole round trip.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { asDocument, startServer } from '../../test/support/protocol.mjs';
import { megabytes, milliseconds, percentile, startProbedServer, timesOf } from './measure.mjs';

const uri = 'untitled:bench';
const TYPED = "open my $in, '<', $path or die $!;\n";

/** Of the files that open something, the one whose count of lines before any `__END__` is nearest. */
function nearest(files, wanted, opens = /^\s*open\b/m) {
  const texts = files.map((file) => ({ file, text: readFileSync(file, 'latin1') }));
  const candidates = texts
    .filter(({ text }) => opens.test(text))
    .map((it) => ({ ...it, lines: it.text.split(/^__(?:END|DATA)__/m)[0].split('\n').length }));
  if (candidates.length === 0) throw new Error('No file in the folder has an open.');
  const [{ file, text, lines }] = candidates.sort((a, b) => Math.abs(a.lines - wanted) - Math.abs(b.lines - wanted));
  return { text, name: `${basename(file)}, ${lines} lines` };
}

const beforeOpen = (text) => asDocument(text).positionAt(/^\s*open\b/m.exec(text).index);

/** Types a statement key by key, by default before the first `open`, takes it out, and so on. */
function typist(server, text, start = beforeOpen(text), firstVersion = 2) {
  return (step) => {
    const typed = step % (TYPED.length + 1);
    const cursor = { line: start.line, character: typed };
    const change =
      typed < TYPED.length
        ? { range: { start: cursor, end: cursor }, text: TYPED[typed] }
        : { range: { start, end: { line: start.line + 1, character: 0 } }, text: '' };
    server.change(uri, step + firstVersion, change);
    return server.published(uri, step + firstVersion);
  };
}

export async function* latency(files) {
  for (const [wanted, rounds] of [
    [2000, 27],
    [20_000, 11],
  ]) {
    const { text, name } = nearest(files, wanted);
    const server = await startServer();
    await server.open(uri, text);
    const show = (times) => `${milliseconds(percentile(times, 0.95))} (median ${milliseconds(percentile(times, 0.5))})`;
    yield [
      `edit to diagnostics, 95th percentile: ${name}`,
      show(await timesOf(rounds * (TYPED.length + 1), typist(server, text))),
    ];
    // In a large file the first answer may be a draft. A hover waits for the callers of the edited sub.
    const type = typist(server, text, undefined, rounds * (TYPED.length + 1) + 2);
    const exactly = async (step) => {
      await type(step);
      await server.request('textDocument/hover', { textDocument: { uri }, position: { line: 0, character: 0 } });
    };
    yield ['  with the exact result asked for after each key', show(await timesOf(3 * (TYPED.length + 1), exactly))];
    const document = asDocument(text);
    const offsets = [...text.matchAll(/\b(?:open|close|print)\b.{0,8}/g)].flatMap((it) => [
      it.index,
      it.index + it[0].length,
    ]);
    for (const feature of ['hover', 'completion']) {
      const ask = (i) =>
        server.request(`textDocument/${feature}`, {
          textDocument: { uri },
          position: document.positionAt(offsets[i % offsets.length]),
        });
      yield [`  ${feature}, 95th percentile`, show(await timesOf(300, ask))];
    }
    server.stop();
  }
}

/** The same statement at the start of eight subs, spread over the file, against opening the file anew. */
export async function* reuse(files) {
  const { text, name } = nearest(files, 17_000, /\bopen my\b/);
  const bodies = [...text.matchAll(/^sub \w+[^\n;]*\s*\{[^\n}]*\n/gm)].map((it) => it.index + it[0].length);
  if (bodies.length === 0) return;
  const server = await startServer();
  const opens = await timesOf(40, async (i) => {
    await server.open(`${uri}-${i}`, text);
    server.notify('textDocument/didClose', { textDocument: { uri: `${uri}-${i}` } });
  });
  await server.open(uri, text);
  const edits = [];
  for (let i = 0; i < 8; i++) {
    const start = asDocument(text).positionAt(bodies[Math.floor(((i + 0.5) * bodies.length) / 8)]);
    edits.push(...(await timesOf(TYPED.length + 1, typist(server, text, start, edits.length + 2))));
  }
  server.stop();
  const [open, edit] = [opens.slice(10), edits].map((times) => percentile(times, 0.5));
  const mean = edits.reduce((a, b) => a + b) / edits.length;
  yield [`open in a warm server, median: ${name}`, milliseconds(open)];
  yield ['  an edit inside a sub, median', `${milliseconds(edit)}, ${(edit / open).toFixed(2)} of that`];
  yield ['  mean', `${milliseconds(mean)}, ${(mean / open).toFixed(2)} of that`];
}

export async function* start() {
  const times = await timesOf(62, async (i) => {
    if (i % 2 === 0) return once(spawn(process.execPath, ['-e', '']), 'exit');
    const server = await startServer();
    await server.open(uri, "open F, 'data';\n");
    server.stop();
    return once(server.child, 'exit');
  });
  const [bare, ours] = [0, 1].map((turn) =>
    percentile(
      times.filter((_, i) => i % 2 === turn),
      0.5,
    ),
  );
  const ratio = `${(ours / bare).toFixed(1)} times a bare node (${milliseconds(bare)})`;
  yield ['start to first diagnostics, median', `${milliseconds(ours)}, ${ratio}`];
}

export async function* growth(files) {
  const { text, name } = nearest(files, 500);
  const server = await startProbedServer();
  await server.open(uri, text);
  const type = typist(server, text);
  const heaps = [];
  for (let step = 0; step <= 12_000; step++) {
    await type(step);
    if (step >= 2000 && step % 5000 === 2000) heaps.push(megabytes(await server.liveBytes()));
  }
  server.stop();
  yield [`live heap at edit 2,000, 7,000, 12,000: ${name}`, heaps.join(', ')];
}
