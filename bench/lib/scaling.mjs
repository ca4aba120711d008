import { milliseconds, percentile, startProbedServer, timesOf } from './measure.mjs';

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
const SIZE = 500;

async function cost(text) {
  const server = await startProbedServer();
  const uri = 'untitled:bench';
  const analyse = (source, version) => {
    server.change(uri, version, { text: `${source}# ${version}` });
    return server.published(uri, version);
  };
  await server.open(uri, '');
  // As much text goes through first for each size, so that both meet code that is compiled as far.
  const warmUp = Math.ceil(8e6 / text.length);
  await timesOf(warmUp, (i) => analyse(text, i + 2));
  const time = percentile(await timesOf(21, (i) => analyse(text, warmUp + i + 2)), 0.5);
  const full = await server.liveBytes();
  await analyse('', warmUp + 100);
  const memory = full - (await server.liveBytes());
  server.stop();
  return { time, memory };
}

export async function* scaling() {
  for (const [name, make] of Object.entries(SHAPES)) {
    const [small, large] = [await cost(make(SIZE)), await cost(make(10 * SIZE))];
    const times = (what) => `${(large[what] / small[what]).toFixed(1)} times the ${what}`;
    const range = `${milliseconds(small.time)} to ${milliseconds(large.time)}`;
    yield [`ten times the input: ${name}`, `${times('time')} (${range}), ${times('memory')}`];
  }
}
