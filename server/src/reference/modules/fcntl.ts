import { LOCK_FLAGS, OPEN_FLAGS, SEEK_FLAGS } from '../constants';
import type { Module } from '../row';

export const FCNTL: Module[] = [
  {
    name: 'Fcntl',
    exports: {
      byDefault: [...OPEN_FLAGS],
      onRequest: [...LOCK_FLAGS, ...SEEK_FLAGS],
      tags: { ':flock': [...LOCK_FLAGS], ':seek': [...SEEK_FLAGS], ':mode': [] },
    },
  },
];
