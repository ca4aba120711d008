import type { Module } from '../row';

export const FILE_SLURP: Module[] = [
  {
    name: 'File::Slurp',
    exports: {
      byDefault: ['read_file', 'write_file', 'overwrite_file', 'append_file', 'read_dir'],
      onRequest: ['slurp', 'edit_file', 'edit_file_lines', 'prepend_file'],
      tags: {
        ':all': [
          'read_file',
          'write_file',
          'overwrite_file',
          'append_file',
          'read_dir',
          'slurp',
          'edit_file',
          'edit_file_lines',
          'prepend_file',
        ],
      },
    },
    example: 'use File::Slurp;\nmy @names = read_file($path, chomp => 1);',
    isFromCpan: true,
    rows: {
      'read_file slurp': {
        parameters: ['INPUT', 'OPTIONS'],
        does: 'read',
        gives: 'linesOrText',
        options: { chomp: 'CHOMP', array_ref: 'CHOMP', scalar_ref: 'CHOMP' },
        byName: 'whenLoaded',
        fails: 'dies',
        summary: 'The whole file, or in list context its lines. It dies if it cannot read.',
        trap: 'The lines keep their newlines unless you pass `chomp => 1`.',
      },
      'write_file overwrite_file': {
        parameters: ['OUTPUT', 'LIST'],
        does: 'write',
        fails: 'dies',
        summary: 'Empties or creates a file, and writes to it. It dies if it cannot.',
        trap: 'It adds no newlines.',
      },
      append_file: {
        parameters: ['OUTPUT', 'LIST'],
        does: 'append',
        fails: 'dies',
        summary: 'Adds to the end of a file. It dies if it cannot.',
      },
      read_dir: {
        parameters: ['PATH', 'OPTIONS'],
        does: 'list',
        gives: 'names',
        fails: 'dies',
        summary: 'The names in a directory, without `.` and `..`.',
        trap: 'They come without the directory unless you pass `prefix => 1`.',
      },
    },
  },
  {
    name: 'File::Slurper',
    dataByEnding: { _text: 'text', _lines: 'text', _binary: 'bytes' },
    exports: {
      byDefault: [],
      onRequest: ['read_text', 'read_binary', 'read_lines', 'write_text', 'write_binary', 'read_dir'],
    },
    example: 'use File::Slurper qw(read_lines);\nmy @names = read_lines($path);',
    isFromCpan: true,
    rows: {
      read_text: {
        parameters: ['PATH', 'ENCODING'],
        does: 'read',
        gives: 'outside',
        fails: 'dies',
        summary: 'The whole file as text, decoded from UTF-8 or the encoding given. It dies if it cannot read.',
      },
      read_binary: {
        parameters: ['PATH'],
        does: 'read',
        gives: 'outside',
        fails: 'dies',
        summary: 'The bytes of the whole file. It dies if it cannot read.',
      },
      read_lines: {
        parameters: ['PATH', 'ENCODING', 'VALUE', 'CHOMP'],
        does: 'read',
        gives: 'chompedLines',
        fails: 'dies',
        summary: 'The lines of a file, decoded and without their newlines. It dies if it cannot read.',
        trap: 'To write them back, add the newlines again.',
      },
      write_text: {
        parameters: ['PATH', 'VALUE', 'ENCODING'],
        does: 'write',
        fails: 'dies',
        summary: 'Empties or creates a file, and writes one text to it as UTF-8 or in the encoding given.',
        trap: 'It takes one string. A second one would be the encoding.',
      },
      write_binary: {
        parameters: ['PATH', 'DATA'],
        does: 'write',
        fails: 'dies',
        summary: 'Empties or creates a file, and writes bytes to it.',
      },
      read_dir: {
        parameters: ['PATH'],
        does: 'list',
        gives: 'names',
        fails: 'dies',
        summary: 'The names in a directory, without `.` and `..`.',
        trap: 'They come without the directory.',
      },
    },
  },
];
