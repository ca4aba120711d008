import { milliseconds, startProbedServer, timesOf } from './measure.mjs';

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

/** The mean time from opening a text to its diagnostics, and the memory that the server holds for it. */
async function cost(text) {
  const server = await startProbedServer();
  const uri = 'untitled:bench';
  const close = async () => {
    await server.notify('textDocument/didClose', { textDocument: { uri } });
    await server.published(uri);
  };
  // As much text goes through for each size, so that both meet code that is compiled as far.
  const times = await timesOf(Math.ceil((4 * LARGE) / text.length), () => server.open(uri, text).then(close));
  await server.open(uri, text);
  const full = await server.liveBytes();
  await close();
  await server.open(uri, '');
  const memory = full - (await server.liveBytes());
  server.stop();
  return { time: times.slice(times.length / 4).reduce((a, b) => a + b) / Math.ceil(times.length * 0.75), memory };
}

export async function* scaling() {
  for (const [name, make] of Object.entries(SHAPES)) {
    const count = Math.floor((LARGE / make(10_000).length) * 950);
    const [small, large] = [await cost(make(count)), await cost(make(10 * count))];
    const times = (what) => `${(large[what] / small[what]).toFixed(1)} times the ${what}`;
    const range = `${milliseconds(small.time)} to ${milliseconds(large.time)}`;
    yield [`ten times the input: ${name}`, `${times('time')} (${range}), ${times('memory')}`];
  }
}
