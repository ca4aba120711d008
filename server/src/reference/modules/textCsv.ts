import type { Module, RowText } from '../row';

const READS_ROW: RowText = {
  parameters: ['HANDLE'],
  self: 'VALUE',
  does: 'read',
  trap: 'It gives `undef` for a bad row as it does at the end.',
};

export const TEXT_CSV: Module[] = [
  {
    name: 'Text::CSV',
    exports: { byDefault: [], onRequest: ['csv'] },
    example:
      'use Text::CSV;\nmy $csv = Text::CSV->new({ binary => 1, auto_diag => 1, eol => "\\n" });\nwhile (my $row = $csv->getline($in)) { $csv->print($out, $row) }',
    isFromCpan: true,
    rows: {
      new: {
        parameters: ['OPTIONS'],
        class: 'Text::CSV',
        summary: 'Makes a reader and writer of CSV.',
        trap: 'Without `binary => 1` a field cannot hold a newline, and without `auto_diag` a bad row looks like the end.',
      },
      getline: { ...READS_ROW, gives: 'record', summary: 'Reads one row, as an array. Its line end is gone.' },
      getline_hr: {
        ...READS_ROW,
        gives: 'outside',
        summary: 'Reads one row, by the names of the columns. Its line end is gone.',
      },
      'getline_all getline_hr_all': {
        parameters: ['HANDLE'],
        self: 'VALUE',
        does: 'read',
        gives: 'outside',
        summary: 'Reads all the rows that are left.',
      },
      print: {
        parameters: ['HANDLE', 'VALUE'],
        self: 'VALUE',
        does: 'write',
        summary: 'Writes one row, given as a reference to an array.',
        trap: 'It ends the row only if `eol` is set.',
      },
      say: {
        parameters: ['HANDLE', 'VALUE'],
        self: 'VALUE',
        does: 'write',
        summary: 'Writes one row with a line end.',
      },
      csv: {
        parameters: ['OPTIONS'],
        does: 'convert',
        gives: 'outside',
        runsCode: true,
        options: { in: 'INPUT', out: 'OUTPUT' },
        summary: 'Reads a whole CSV file from `in`, or writes one to `out`.',
      },
    },
  },
  {
    name: 'Text::CSV_XS',
    inherits: 'Text::CSV',
    exports: { byDefault: [], onRequest: ['csv'] },
    isFromCpan: true,
  },
  {
    name: 'Text::CSV_PP',
    inherits: 'Text::CSV',
    exports: { byDefault: [], onRequest: ['csv'] },
    isFromCpan: true,
  },
];
