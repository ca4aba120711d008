import type { Module } from '../row';

export const GD: Module[] = [
  {
    name: 'GD',
    exports: { byDefault: [], onRequest: [] },
    isFromCpan: true,
  },
  {
    name: 'GD::Image',
    example:
      "use GD;\nmy $image = GD::Image->new(80, 60);\nopen my $out, '>:raw', $path or die \"Cannot write '$path': $!\";\nprint {$out} $image->png;",
    isFromCpan: true,
    rows: {
      new: {
        parameters: ['LIST'],
        class: 'GD::Image',
        summary: 'Makes a picture of a width and a height, or from a file.',
      },
      'newFromPng newFromJpeg newFromGif': {
        parameters: ['INPUT'],
        does: 'read',
        class: 'GD::Image',
        fails: 'dies',
        summary: 'Reads a picture. It dies if it cannot open the file.',
      },
      'png jpeg gif': {
        self: 'VALUE',
        gives: 'binary',
        summary: 'The picture as the bytes of a file in that format.',
        trap: 'Write them to a handle with `:raw`, or they are spoilt on Windows.',
      },
    },
  },
];
