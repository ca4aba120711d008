import type { Module } from '../row';

export const STORABLE: Module[] = [
  {
    name: 'Storable',
    exports: {
      byDefault: ['store', 'retrieve'],
      onRequest: [
        'nstore',
        'lock_store',
        'lock_nstore',
        'lock_retrieve',
        'store_fd',
        'nstore_fd',
        'fd_retrieve',
        'freeze',
        'nfreeze',
      ],
    },
    example: 'use Storable qw(nstore retrieve);\nnstore($data, $path);\nmy $again = retrieve($path);',
    rows: {
      'store nstore lock_store lock_nstore': {
        parameters: ['VALUE', 'PATH'],
        does: 'write',
        fails: 'dies',
        summary:
          'Writes the data behind a reference to a file. `nstore` does so in a form that other machines can read.',
        trap: 'The data comes first, and the path second.',
      },
      'retrieve lock_retrieve': {
        parameters: ['PATH'],
        does: 'read',
        gives: 'outside',
        fails: 'dies',
        summary: 'The data that `store` wrote to a file. It dies if there is no such file.',
        trap: 'A file from a stranger can make it load modules and make objects.',
      },
      'freeze nfreeze': {
        parameters: ['VALUE'],
        gives: 'binary',
        summary: 'The data behind a reference, as bytes.',
        trap: 'Write them to a handle in binary mode.',
      },
      'store_fd nstore_fd': {
        parameters: ['VALUE', 'HANDLE'],
        does: 'write',
        summary: 'Writes the data behind a reference to a handle.',
      },
      fd_retrieve: { parameters: ['HANDLE'], does: 'read', gives: 'outside', summary: 'Reads what `store_fd` wrote.' },
    },
  },
];
