import type { Module } from '../row';

export const COMPRESS: Module[] = [
  {
    name: 'IO::Compress::Gzip',
    inherits: 'IO::Handle',
    exports: { byDefault: [], onRequest: ['gzip'] },
    example:
      'use IO::Compress::Gzip qw(gzip $GzipError);\ngzip($from => $to) or die "Cannot convert \'$from\': $GzipError";',
    trap: 'It returns false on failure, with the reason in `$GzipError`.',
    rows: {
      gzip: {
        parameters: ['INPUT', 'OUTPUT', 'OPTIONS'],
        does: 'convert',
        fails: 'false',
        summary: 'Compresses a file, a handle or the string behind a reference into another.',
      },
      new: {
        parameters: ['PATH', 'OPTIONS'],
        opens: { mode: '>', kind: 'unknown' },
        class: 'IO::Compress::Gzip',
        fails: 'false',
        summary: 'Opens a handle that compresses what is written to it.',
      },
    },
  },
  {
    name: 'IO::Uncompress::Gunzip',
    inherits: 'IO::Handle',
    exports: { byDefault: [], onRequest: ['gunzip'] },
    example:
      'use IO::Uncompress::Gunzip qw(gunzip $GunzipError);\ngunzip($from => $to) or die "Cannot convert \'$from\': $GunzipError";',
    trap: 'It returns false on failure, with the reason in `$GunzipError`.',
    rows: {
      gunzip: {
        parameters: ['INPUT', 'OUTPUT', 'OPTIONS'],
        does: 'convert',
        fails: 'false',
        summary: 'Uncompresses a file, a handle or the string behind a reference into another.',
      },
      new: {
        parameters: ['PATH', 'OPTIONS'],
        opens: { mode: '<', kind: 'unknown' },
        class: 'IO::Uncompress::Gunzip',
        fails: 'false',
        summary: 'Opens a handle that uncompresses what is read from it.',
      },
    },
  },
  {
    name: 'IO::Compress::Bzip2',
    inherits: 'IO::Handle',
    exports: { byDefault: [], onRequest: ['bzip2'] },
    example:
      'use IO::Compress::Bzip2 qw(bzip2 $Bzip2Error);\nbzip2($from => $to) or die "Cannot convert \'$from\': $Bzip2Error";',
    trap: 'It returns false on failure, with the reason in `$Bzip2Error`.',
    rows: {
      bzip2: {
        parameters: ['INPUT', 'OUTPUT', 'OPTIONS'],
        does: 'convert',
        fails: 'false',
        summary: 'Compresses a file, a handle or the string behind a reference into another.',
      },
      new: {
        parameters: ['PATH', 'OPTIONS'],
        opens: { mode: '>', kind: 'unknown' },
        class: 'IO::Compress::Bzip2',
        fails: 'false',
        summary: 'Opens a handle that compresses what is written to it.',
      },
    },
  },
  {
    name: 'IO::Uncompress::Bunzip2',
    inherits: 'IO::Handle',
    exports: { byDefault: [], onRequest: ['bunzip2'] },
    example:
      'use IO::Uncompress::Bunzip2 qw(bunzip2 $Bunzip2Error);\nbunzip2($from => $to) or die "Cannot convert \'$from\': $Bunzip2Error";',
    trap: 'It returns false on failure, with the reason in `$Bunzip2Error`.',
    rows: {
      bunzip2: {
        parameters: ['INPUT', 'OUTPUT', 'OPTIONS'],
        does: 'convert',
        fails: 'false',
        summary: 'Uncompresses a file, a handle or the string behind a reference into another.',
      },
      new: {
        parameters: ['PATH', 'OPTIONS'],
        opens: { mode: '<', kind: 'unknown' },
        class: 'IO::Uncompress::Bunzip2',
        fails: 'false',
        summary: 'Opens a handle that uncompresses what is read from it.',
      },
    },
  },
  {
    name: 'IO::Compress::Zip',
    inherits: 'IO::Handle',
    exports: { byDefault: [], onRequest: ['zip'] },
    example:
      'use IO::Compress::Zip qw(zip $ZipError);\nzip($from => $to) or die "Cannot convert \'$from\': $ZipError";',
    trap: 'It returns false on failure, with the reason in `$ZipError`.',
    rows: {
      zip: {
        parameters: ['INPUT', 'OUTPUT', 'OPTIONS'],
        does: 'convert',
        fails: 'false',
        summary: 'Compresses a file, a handle or the string behind a reference into another.',
      },
      new: {
        parameters: ['PATH', 'OPTIONS'],
        opens: { mode: '>', kind: 'unknown' },
        class: 'IO::Compress::Zip',
        fails: 'false',
        summary: 'Opens a handle that compresses what is written to it.',
      },
    },
  },
  {
    name: 'IO::Uncompress::Unzip',
    inherits: 'IO::Handle',
    exports: { byDefault: [], onRequest: ['unzip'] },
    example:
      'use IO::Uncompress::Unzip qw(unzip $UnzipError);\nunzip($from => $to) or die "Cannot convert \'$from\': $UnzipError";',
    trap: 'It returns false on failure, with the reason in `$UnzipError`.',
    rows: {
      unzip: {
        parameters: ['INPUT', 'OUTPUT', 'OPTIONS'],
        does: 'convert',
        fails: 'false',
        summary: 'Uncompresses a file, a handle or the string behind a reference into another.',
      },
      new: {
        parameters: ['PATH', 'OPTIONS'],
        opens: { mode: '<', kind: 'unknown' },
        class: 'IO::Uncompress::Unzip',
        fails: 'false',
        summary: 'Opens a handle that uncompresses what is read from it.',
      },
    },
  },
];
