import { startProbedServer, timesOf } from './measure.mjs';

const repeat = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('');

const SHAPES = {
  'long file': (n) =>
    repeat(
      n,
      (i) => `sub read_${i} {
    my ($path) = @_;
    open my $in, '<', $path or die "Cannot read $path: $!";
    while (my $line = <$in>) { chomp $line; print "$line\\n" if -f $line }
    close $in;
}\n`,
    ),
  'many handles': (n) =>
    repeat(n, (i) => `open my $out${i}, '>', "log${i}" or die $!;\nprint {$out${i}} "a";\n`) +
    repeat(n, (i) => `close $out${i} or die $!;\n`),
  'many branches': (n) =>
    `my ($in, $line);\nif (!@ARGV) { }\n` +
    repeat(n, (i) => `elsif ($ARGV[0] eq 'a${i}') { open $in, '<', 'f${i}' or die $!; $line = <$in> }\n`) +
    'print $line;\n',
  'one long line': (n) => repeat(n, (i) => `if (-f "f${i}") { open my $in, '<', "f${i}" or die $!; print <$in> } `),
};
const LARGE = 4_000_000;

const ROUNDS = 5;
const uri = 'untitled:bench';

/** A server of its own for one text. */
async function serverFor(text) {
  const server = await startProbedServer();
  const close = () =>
    server.notify('textDocument/didClose', { textDocument: { uri } }).then(() => server.published(uri));
  return {
    /** From opening the text to its diagnostics, some times over. */
    time: (count) => timesOf(count, () => server.open(uri, text).then(close)),
    async memory() {
      await server.open(uri, text);
      const full = await server.liveBytes();
      await close();
      await server.open(uri, '');
      return full - (await server.liveBytes());
    },
    stop: server.stop,
  };
}

const mean = (times) => times.reduce((a, b) => a + b) / times.length;

export async function* scaling() {
  for (const [name, make] of Object.entries(SHAPES)) {
    const count = Math.floor((LARGE / make(10_000).length) * 950);
    const [small, large] = [await serverFor(make(count)), await serverFor(make(10 * count))];
    // The two take turns, with as much text each, so that a slow spell of the machine meets both.
    const [few, many] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      many.push(...(await small.time(10)));
      few.push(...(await large.time(1)));
    }
    const memory = (await large.memory()) / (await small.memory());
    const ratios = [few[0] / many[0], mean(few.slice(1)) / mean(many.slice(10)), memory].map((it) => it.toFixed(1));
    yield [`ten times the input: ${name}`, `time ${ratios[0]} at first, ${ratios[1]} warm; memory ${ratios[2]}`];
    for (const server of [small, large]) server.stop();
  }
}
