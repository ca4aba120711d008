import type { Module } from '../row';

export const BIO_SEQ_IO: Module[] = [
  {
    name: 'Bio::SeqIO',
    exports: { byDefault: [], onRequest: [] },
    example:
      "use Bio::SeqIO;\nmy $in = Bio::SeqIO->new(-file => $from, -format => 'fasta');\nmy $out = Bio::SeqIO->new(-file => \">$to\", -format => 'embl');\nwhile (my $sequence = $in->next_seq) { $out->write_seq($sequence) }",
    isFromCpan: true,
    rows: {
      new: {
        parameters: ['OPTIONS'],
        opens: { takesModeInPath: true, kind: 'unknown' },
        options: { '-file': 'PATH' },
        class: 'Bio::SeqIO',
        fails: 'dies',
        summary: 'Opens a stream of sequences on `-file` or on the handle `-fh`. It dies if it cannot.',
        trap: 'The mode is part of the path: without a `>` before it, the stream only reads.',
      },
      next_seq: {
        self: 'HANDLE',
        does: 'read',
        gives: 'outside',
        summary: 'Reads the next sequence. It gives nothing at the end.',
      },
      write_seq: { parameters: ['LIST'], self: 'HANDLE', does: 'write', summary: 'Writes sequences to the stream.' },
      close: { self: 'HANDLE', like: 'close' },
    },
  },
];
