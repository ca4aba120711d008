import type { Module } from '../row';

export const JSON_MODULES: Module[] = [
  {
    name: 'JSON::PP',
    exports: { byDefault: ['encode_json', 'decode_json'], onRequest: [] },
    example: 'use JSON::PP;\nmy $data = decode_json($bytes);',
    rows: {
      decode_json: {
        parameters: ['DATA'],
        gives: 'part',
        fails: 'dies',
        summary: 'The data in a JSON text that is given as UTF-8 bytes.',
        trap: 'Read the file with no encoding layer, or it is decoded twice.',
      },
      encode_json: {
        parameters: ['VALUE'],
        gives: 'part',
        summary: 'Data as JSON, in UTF-8 bytes.',
        trap: 'Write it to a handle with no encoding layer, or it is encoded twice.',
      },
    },
  },
  {
    name: 'JSON',
    inherits: 'JSON::PP',
    exports: { byDefault: ['encode_json', 'decode_json', 'to_json', 'from_json'], onRequest: [] },
    example: 'use JSON;\nmy $data = from_json($text);',
    isFromCpan: true,
    rows: {
      from_json: {
        parameters: ['VALUE', 'OPTIONS'],
        gives: 'part',
        fails: 'dies',
        summary: 'The data in a JSON text that is given as characters.',
        trap: 'Read the file through an encoding layer.',
      },
      to_json: {
        parameters: ['VALUE', 'OPTIONS'],
        gives: 'part',
        summary: 'Data as JSON, in characters.',
        trap: 'Write it through an encoding layer.',
      },
    },
  },
  {
    name: 'JSON::XS',
    inherits: 'JSON::PP',
    exports: { byDefault: ['encode_json', 'decode_json'], onRequest: [] },
    isFromCpan: true,
  },
  {
    name: 'JSON::MaybeXS',
    inherits: 'JSON::PP',
    exports: { byDefault: ['encode_json', 'decode_json'], onRequest: [] },
    isFromCpan: true,
  },
  {
    name: 'Cpanel::JSON::XS',
    inherits: 'JSON::PP',
    exports: { byDefault: ['encode_json', 'decode_json'], onRequest: [] },
    isFromCpan: true,
  },
  {
    name: 'Mojo::JSON',
    inherits: 'JSON',
    exports: { byDefault: [], onRequest: ['encode_json', 'decode_json', 'to_json', 'from_json'] },
    isFromCpan: true,
  },
];
