import type { Module } from '../row';

export const JSON_MODULES: Module[] = [
  {
    name: 'JSON::PP',
    exports: { byDefault: ['encode_json', 'decode_json'], onRequest: [] },
    example: 'use JSON::PP;\nmy $data = decode_json($bytes);',
    rows: {
      new: { class: 'JSON::PP', summary: 'Makes a coder, which takes and gives text until it is set to `utf8`.' },
      utf8: { self: 'VALUE', gives: 'setToBytes', summary: 'Sets the coder to take and give UTF-8 bytes.' },
      'pretty canonical indent space_after relaxed allow_nonref allow_blessed convert_blessed': {
        self: 'VALUE',
        gives: 'self',
        summary: 'Sets an option, and returns the coder.',
      },
      encode: {
        parameters: ['OPTIONS'],
        self: 'NAME',
        makes: 'bytes',
        goesByObject: true,
        summary: 'Data as JSON: in bytes if the coder is set to `utf8`, and else in characters.',
      },
      decode: {
        parameters: ['DATA'],
        self: 'NAME',
        takes: 'bytes',
        goesByObject: true,
        fails: 'dies',
        summary: 'The data in a JSON text: given in bytes if the coder is set to `utf8`, and else in characters.',
      },
      decode_json: {
        parameters: ['DATA'],
        takes: 'bytes',
        makes: 'text',
        gives: 'part',
        fails: 'dies',
        summary: 'The data in a JSON text that is given as UTF-8 bytes.',
        trap: 'Read the file with no encoding layer, or it is decoded twice.',
      },
      encode_json: {
        parameters: ['VALUE'],
        makes: 'bytes',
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
        gives: 'serialised',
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
