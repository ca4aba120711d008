import type { Module } from '../row';

export const YAML: Module[] = [
  {
    name: 'YAML',
    exports: { byDefault: ['Load', 'Dump'], onRequest: ['LoadFile', 'DumpFile'] },
    example: 'use YAML qw(LoadFile);\nmy $settings = LoadFile($path);',
    isFromCpan: true,
    rows: {
      LoadFile: {
        parameters: ['INPUT'],
        does: 'read',
        gives: 'outside',
        fails: 'dies',
        summary: 'The data in a YAML file. It dies if it cannot read or parse it.',
      },
      DumpFile: {
        parameters: ['OUTPUT', 'LIST'],
        does: 'write',
        fails: 'dies',
        summary: 'Writes data to a file as YAML. It dies if it cannot.',
      },
      Load: {
        parameters: ['VALUE'],
        gives: 'part',
        fails: 'dies',
        summary: 'The data in a YAML text.',
        trap: 'It takes the text, and no path. `LoadFile` reads a file.',
      },
      Dump: { parameters: ['LIST'], gives: 'part', summary: 'Data as a YAML text.' },
    },
  },
  {
    name: 'YAML::XS',
    inherits: 'YAML',
    exports: { byDefault: ['Load', 'Dump'], onRequest: ['LoadFile', 'DumpFile'] },
    isFromCpan: true,
  },
  {
    name: 'YAML::Tiny',
    inherits: 'YAML',
    exports: { byDefault: ['Load', 'Dump'], onRequest: ['LoadFile', 'DumpFile'] },
    example: 'use YAML::Tiny;\nmy $settings = YAML::Tiny->read($path)->[0];',
    isFromCpan: true,
    rows: {
      new: { parameters: ['LIST'], class: 'YAML::Tiny', summary: 'Makes a list of YAML documents.' },
      read: {
        parameters: ['PATH'],
        does: 'read',
        gives: 'outside',
        class: 'YAML::Tiny',
        fails: 'dies',
        summary: 'The documents in a YAML file. It dies if it cannot read it.',
      },
      write: {
        parameters: ['PATH'],
        self: 'VALUE',
        does: 'write',
        fails: 'dies',
        summary: 'Writes the documents to a file. It dies if it cannot.',
      },
    },
  },
];
