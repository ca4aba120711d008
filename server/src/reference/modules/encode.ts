import type { Module } from '../row';

export const ENCODE: Module[] = [
  {
    name: 'Encode',
    exports: { byDefault: ['encode', 'decode', 'encode_utf8', 'decode_utf8'], onRequest: [] },
    example: "use Encode qw(decode);\nmy $text = decode('UTF-8', $bytes);",
    rows: {
      decode: {
        parameters: ['ENCODING', 'STRING'],
        takes: 'bytes',
        makes: 'text',
        gives: 'recoded',
        summary: 'Turns bytes into text.',
        trap: 'What was read through an encoding layer is text already.',
      },
      encode: {
        parameters: ['ENCODING', 'STRING'],
        takes: 'text',
        makes: 'bytes',
        gives: 'recoded',
        summary: 'Turns text into bytes.',
        trap: 'Write them to a handle with no encoding layer.',
      },
      decode_utf8: {
        parameters: ['STRING'],
        takes: 'bytes',
        makes: 'text',
        gives: 'recoded',
        summary: 'Turns UTF-8 bytes into text.',
        trap: 'What was read through an encoding layer is text already.',
      },
      encode_utf8: {
        parameters: ['STRING'],
        takes: 'text',
        makes: 'bytes',
        gives: 'recoded',
        summary: 'Turns text into UTF-8 bytes.',
        trap: 'Write them to a handle with no encoding layer.',
      },
    },
  },
  {
    name: 'utf8',
    isLoadedByPerl: true,
    example: 'utf8::decode($line) or die "This is not UTF-8\\n";',
    rows: {
      decode: {
        parameters: ['STRING'],
        gives: 'recodedInPlace',
        makes: 'text',
        summary:
          'Turns the UTF-8 bytes in a variable into text. It returns false, and leaves them, if they are not UTF-8.',
      },
      encode: {
        parameters: ['STRING'],
        gives: 'recodedInPlace',
        takes: 'text',
        makes: 'bytes',
        summary: 'Turns the text in a variable into UTF-8 bytes.',
        trap: 'It returns nothing.',
      },
    },
  },
  {
    name: 'MIME::Base64',
    exports: { byDefault: ['encode_base64', 'decode_base64'], onRequest: [] },
    synonyms: { encode: 'encode_base64', decode: 'decode_base64' },
    example: 'use MIME::Base64;\nbinmode $out;\nprint {$out} decode_base64($encoded);',
    rows: {
      encode_base64: {
        parameters: ['DATA', 'OPTIONS'],
        takes: 'bytes',
        summary: 'Some bytes in Base64, in lines of 76 characters.',
        trap: 'It dies on a character above 255. Encode text first.',
      },
      decode_base64: {
        parameters: ['VALUE'],
        gives: 'binary',
        makes: 'bytes',
        summary: 'The bytes that some Base64 stands for.',
        trap: 'Write them to a handle in binary mode.',
      },
    },
  },
];
