import { byName, type Entry } from './entry';
import type { DataKind } from './row';

const TEXTS: Omit<Entry, 'link'>[] = [
  {
    name: ':encoding',
    summary: 'Decodes what is read and encodes what is written, in the encoding named. Malformed input gets a warning.',
    example: "open my $in, '<:encoding(UTF-8)', $path or die \"Cannot read '$path': $!\";",
    trap: 'Decoded text must be encoded again on its way out, so give the output handle a layer too.',
  },
  {
    name: ':utf8',
    summary: 'Marks the data as UTF-8 without checking it.',
    example: "binmode STDOUT, ':utf8';",
    trap: 'On input it lets malformed bytes in. Read with `:encoding(UTF-8)`.',
  },
  {
    name: ':raw',
    summary: 'Passes bytes through unchanged: no decoding, and no change of line endings.',
    example: "open my $in, '<:raw', $path or die \"Cannot read '$path': $!\";",
    trap: 'It undoes the layers before it, so put it first: `:raw:encoding(UTF-16LE)`.',
  },
  {
    name: ':crlf',
    summary: 'Turns `\\r\\n` into `\\n` on reading, and back on writing. It is the default on Windows.',
    example: "open my $in, '<:crlf', $path or die \"Cannot read '$path': $!\";",
    trap: 'It corrupts binary data.',
  },
  {
    name: ':bytes',
    summary: 'Stops treating the data as characters: the opposite of `:utf8`.',
    example: "binmode $fh, ':bytes';",
    trap: 'It removes neither `:crlf` nor `:encoding`. For binary data, use `:raw`.',
  },
  {
    name: ':unix',
    summary: 'Reads and writes through the operating system, with no buffer.',
    example: "open my $out, '>:unix', $path or die \"Cannot write '$path': $!\";",
    trap: 'It has nothing to do with Unix line endings. Reading lines through it takes a system call for each byte.',
  },
  {
    name: ':perlio',
    summary: "Perl's own buffer, which a file handle has by default.",
    example: "open my $in, '<:unix:perlio', $path or die \"Cannot read '$path': $!\";",
    trap: 'Adding it to a handle that has it buffers the data twice.',
  },
  {
    name: ':stdio',
    summary: 'Reads and writes through the C library.',
    example: "open my $in, '<:stdio', $path or die \"Cannot read '$path': $!\";",
    trap: 'It replaces the default layers, and is seldom needed.',
  },
  {
    name: ':pop',
    summary: 'Removes the topmost layer.',
    example: "binmode $fh, ':pop';",
    trap: 'It removes whichever layer is on top, even the buffer.',
  },
  {
    name: ':scalar',
    summary: 'Reads or writes a string in memory. Perl adds it when the path is a reference to a scalar.',
    example: 'open my $in, \'<\', \\$text or die "Cannot read the string: $!";',
    trap: 'The string must hold bytes: with a character above 255 the `open` fails.',
  },
  {
    name: ':via',
    summary: 'Passes the data through a layer that is written in Perl.',
    example:
      "use PerlIO::via::QuotedPrint;\nopen my $in, '<:via(QuotedPrint)', $path or die \"Cannot read '$path': $!\";",
    trap: 'If the module cannot be found, the `open` fails, and `$!` does not say why.',
  },
  {
    name: ':mmap',
    summary: 'Reads a file by mapping it into memory.',
    example: "open my $in, '<:mmap', $path or die \"Cannot read '$path': $!\";",
    trap: 'Not every system has it.',
  },
];

export const LAYERS = byName<Entry>(TEXTS.map((text) => ({ ...text, link: 'PerlIO' })));

/** Common encodings, with what each is for. */
export const ENCODINGS = new Map([
  ['UTF-8', 'Unicode, checked: the usual choice'],
  ['UTF-16', 'Unicode that starts with a byte order mark'],
  ['UTF-16LE', 'Unicode as Windows writes it'],
  ['UTF-16BE', 'Unicode in two-byte units, high byte first'],
  ['UTF-32', 'Unicode in four-byte units, with a byte order mark'],
  ['ascii', 'Seven-bit text'],
  ['iso-8859-1', 'Latin-1: Western Europe'],
  ['iso-8859-2', 'Latin-2: Central Europe'],
  ['iso-8859-15', 'Latin-9: Western Europe, with the euro sign'],
  ['cp1250', 'Windows: Central Europe'],
  ['cp1251', 'Windows: Cyrillic'],
  ['cp1252', 'Windows: Western Europe'],
  ['cp437', 'DOS'],
  ['koi8-r', 'Russian'],
  ['shiftjis', 'Japanese'],
  ['euc-jp', 'Japanese, on Unix'],
  ['euc-kr', 'Korean'],
  ['gbk', 'Simplified Chinese'],
  ['big5', 'Traditional Chinese'],
]);

/** Text in these comes out of a plain handle as the bytes that it was read from, so a missing layer does no harm. */
export const isHarmlessEncoding = (name: string): boolean => /ascii|mime|utf-?7|latin-?1\b|8859-1\b/i.test(name);

/** What a handle takes and gives through some layers: `same` if they do not change that, and nothing if it is not clear. */
export function dataThrough(layers: string): DataKind | 'same' | undefined {
  if (/:via|:pop|:gzip/.test(layers) || isHarmlessEncoding(layers)) return undefined;
  const last = layers.match(/\b(?:raw|bytes|utf8|encoding|locale)\b(?![^(]*\))/g)?.at(-1);
  return last === undefined ? 'same' : last === 'raw' || last === 'bytes' ? 'bytes' : 'text';
}
