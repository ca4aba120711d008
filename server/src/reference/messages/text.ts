// What Perl and its modules say when text and bytes are mixed up.
import type { Message } from './message';

export const OF_TEXT: Message[] = [
  {
    title: 'Wide character in print',
    pattern: /Wide character (?:\(U\+\w+\) )?in (?:print|printf|say|write|syswrite|send|die|warn)\b/,
    meaning:
      'Text with a character above 255 went to a handle that takes bytes. `print` wrote that string as UTF-8, but writes others as Latin-1, so the output may be a mix. `syswrite` dies.',
    causes: [
      'The input is decoded, and the output has no encoding.',
      'The script has `use utf8`, which decodes its own strings and nothing else.',
    ],
    repair:
      "Give the handle an encoding: `open my $out, '>:encoding(UTF-8)', $path`, or `binmode STDOUT, ':encoding(UTF-8)';`",
    rules: ['wide-character', 'missing-encoding'],
  },
  {
    title: 'Wide character in subroutine entry',
    pattern: /Wide character|Cannot decode string with wide characters/,
    meaning:
      'A function that works on bytes, such as a digest or a decoder, was given text with a character above 255.',
    causes: [
      'The text is decoded twice: once by a layer, and again by `decode` or `decode_json`.',
      'Text goes to a digest, Base64 or a compressor without being encoded.',
    ],
    repair:
      "Read with `:raw` what a function will decode. For the others, encode the text first: `encode('UTF-8', $text)`.",
    rules: ['double-encoding', 'wide-character'],
  },
  {
    title: 'malformed UTF-8 character in JSON string',
    pattern: /malformed UTF-8 character in JSON string/,
    meaning: '`decode_json` takes bytes in UTF-8, and these are not.',
    causes: [
      'The file was read through `:encoding(UTF-8)`, so it is already text and is decoded twice.',
      'The file is in another encoding, such as Windows-1252.',
    ],
    repair: 'Open the file with `<:raw` for `decode_json`. For text that is decoded, use `JSON::PP->new->decode`.',
    rules: ['double-encoding'],
  },
  {
    title: 'utf8 "\\xE9" does not map to Unicode',
    pattern: /does not map to Unicode/,
    meaning: 'The data has a byte that is not valid in the encoding that it is read with.',
    causes: [
      'The file is in Latin-1 or Windows-1252, as old files and exports from Excel often are.',
      'It is in UTF-16, compressed, or no text at all.',
    ],
    repair:
      'Name the encoding that the file has, as in `<:encoding(cp1252)`, or convert the file. Read what is no text with `:raw`.',
    rules: ['lax-utf8', 'double-encoding', 'missing-binmode'],
  },
  {
    title: '"\\x{20ac}" does not map to iso-8859-1',
    pattern: /"\\x\{\w+\}" does not map to/,
    meaning: 'The encoding of the output has no such character, so an escape was written in its place.',
    causes: ['The output is in Latin-1 or ASCII, and the text has more than that.'],
    repair: 'Write with `:encoding(UTF-8)`, or replace such characters first.',
  },
  {
    title: 'Malformed UTF-8 character',
    pattern: /Malformed UTF-8/,
    meaning: 'Perl was told that some bytes are UTF-8, and they are not.',
    causes: [
      'A file in another encoding was read through `:utf8`, which lets anything in.',
      'The script has `use utf8`, and is itself saved in another encoding.',
    ],
    repair: 'Read with `:encoding(...)` and the true name of the encoding, and save the script as UTF-8.',
    rules: ['lax-utf8'],
  },
  {
    title: "sysread() isn't allowed on :utf8 handles",
    pattern: /(?:isn't allowed|is deprecated) on :utf8 handles/,
    meaning:
      '`sysread` and `syswrite` move bytes, and the handle is set to text. That stops the script since Perl 5.30.',
    causes: ['The `open` has an encoding, or `use open` gives it one.'],
    repair: 'Use `read` and `print`, or open the file with `:raw` and convert the data yourself.',
    rules: ['mixed-buffering'],
  },
  {
    title: 'Unicode surrogate U+D800 is illegal in UTF-8',
    pattern: /surrogate U\+\w+ is illegal|Unicode non-character U\+|Code point 0x\w+ is not Unicode/,
    meaning: 'The text has a number that is no character for other programs to read.',
    causes: [
      'The halves of a UTF-16 pair were made into characters one by one.',
      'Binary data, or UTF-16 in the wrong byte order, was read as text.',
    ],
    repair: 'Decode the input with its true encoding, and write binary data with `:raw`.',
    rules: ['lax-utf8', 'missing-binmode'],
  },
  {
    title: 'UTF-16:Unrecognised BOM',
    pattern: /Unrecognised BOM|Unknown encoding '/,
    meaning: 'Encode cannot tell which encoding is meant.',
    causes: ['The name is misspelled.', '`UTF-16` needs a byte order mark at the start, and the data has none.'],
    repair: 'Give the whole name, such as `UTF-16LE`. `Encode->encodings(":all")` lists them.',
    rules: ['invalid-layer'],
  },
];
