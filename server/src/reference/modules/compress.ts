import type { Module } from '../row';

/** The IO::Compress and IO::Uncompress modules differ only in their names and their direction. */
function streamModule(name: string): Module {
  const [, family, format = ''] = name.split('::');
  const [convert, error] = [format.toLowerCase(), `$${format}Error`];
  const compresses = family === 'Compress';
  return {
    name,
    inherits: 'IO::Handle',
    exports: { byDefault: [], onRequest: [convert] },
    example: `use ${name} qw(${convert} ${error});\n${convert}($from => $to) or die "Cannot convert '$from': ${error}";`,
    trap: `It returns false on failure, with the reason in \`${error}\`.`,
    rows: {
      [convert]: {
        parameters: ['INPUT', 'OUTPUT', 'OPTIONS'],
        does: 'convert',
        gives: compresses ? 'compressed' : undefined,
        fails: 'false',
        summary: `${compresses ? 'Compresses' : 'Uncompresses'} a file, a handle or the string behind a reference into another.`,
      },
      new: {
        parameters: ['PATH', 'OPTIONS'],
        opens: { mode: compresses ? '>' : '<', kind: 'unknown' },
        class: name,
        fails: 'false',
        summary: `Opens a handle that ${compresses ? 'compresses what is written to it' : 'uncompresses what is read from it'}.`,
      },
    },
  };
}

export const COMPRESS: Module[] = [
  streamModule('IO::Compress::Gzip'),
  streamModule('IO::Uncompress::Gunzip'),
  streamModule('IO::Compress::Bzip2'),
  streamModule('IO::Uncompress::Bunzip2'),
  streamModule('IO::Compress::Zip'),
  streamModule('IO::Uncompress::Unzip'),
];
