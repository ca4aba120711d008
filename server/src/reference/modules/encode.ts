import type { Module } from '../row';

export const ENCODE: Module[] = [
  {
    name: 'Encode',
    exports: { byDefault: ['encode', 'decode', 'encode_utf8', 'decode_utf8'], onRequest: [] },
    example: "use Encode qw(decode);\nmy $text = decode('UTF-8', $bytes);",
    rows: {
      decode: {
        parameters: ['ENCODING', 'STRING'],
        gives: 'recoded',
        summary: 'Turns bytes into text.',
        trap: 'What was read through an encoding layer is text already.',
      },
      encode: {
        parameters: ['ENCODING', 'STRING'],
        gives: 'recoded',
        summary: 'Turns text into bytes.',
        trap: 'Write them to a handle with no encoding layer.',
      },
      decode_utf8: {
        parameters: ['STRING'],
        gives: 'recoded',
        summary: 'Turns UTF-8 bytes into text.',
        trap: 'What was read through an encoding layer is text already.',
      },
      encode_utf8: {
        parameters: ['STRING'],
        gives: 'recoded',
        summary: 'Turns text into UTF-8 bytes.',
        trap: 'Write them to a handle with no encoding layer.',
      },
    },
  },
];
