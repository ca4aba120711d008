import type { Module } from '../row';

const MAKE_OPTIONS = ['mode', 'mask', 'chmod', 'verbose', 'error', 'owner', 'user', 'uid', 'group'];
const REMOVE_OPTIONS = ['verbose', 'safe', 'keep_root', 'result', 'error'];

export const FILE_PATH: Module[] = [
  {
    name: 'File::Path',
    exports: { byDefault: ['mkpath', 'rmtree'], onRequest: ['make_path', 'remove_tree'] },
    offers: ['make_path', 'remove_tree', 'mkpath', 'rmtree'],
    rows: {
      make_path: {
        optionNames: MAKE_OPTIONS,
        parameters: ['PATHS'],
        does: 'makeTree',
        fails: 'count',
        options: { mode: 'PERMISSIONS', mask: 'PERMISSIONS', chmod: 'PERMISSIONS', error: 'ERRORS' },
        summary: 'Makes directories with their missing parents, and dies if it cannot. Returns those that it made.',
        example: 'use File::Path qw(make_path);\nmake_path("$root/cache/images");',
        trap: 'It returns false when all exist already, so `or die` after it is a mistake.',
      },
      mkpath: {
        optionNames: MAKE_OPTIONS,
        parameters: ['PATHS'],
        does: 'makeTree',
        fails: 'count',
        options: { mode: 'PERMISSIONS', mask: 'PERMISSIONS', chmod: 'PERMISSIONS', error: 'ERRORS' },
        oldParameters: ['PATH', 'VALUE', 'PERMISSIONS'],
        summary: 'The older name for `make_path`. It also takes a path, a verbosity and permissions.',
        example: 'use File::Path;\nmkpath("$root/cache/images");',
        trap: 'It returns false when all exist already, so `or die` after it is a mistake.',
      },
      remove_tree: {
        optionNames: REMOVE_OPTIONS,
        parameters: ['PATHS'],
        does: 'removeTree',
        fails: 'count',
        summary: 'Removes directories with all that is in them. Returns how many things it removed.',
        example: 'use File::Path qw(remove_tree);\nremove_tree($build, { error => \\my $errors });',
        trap: 'An empty variable in `"$root/$name"` makes it remove all of `$root`.',
      },
      rmtree: {
        optionNames: REMOVE_OPTIONS,
        oldParameters: ['PATH', 'VALUE', 'VALUE'],
        parameters: ['PATHS'],
        does: 'removeTree',
        fails: 'count',
        summary: 'The older name for `remove_tree`.',
        example: 'use File::Path;\nrmtree($build);',
        trap: 'An empty variable in `"$root/$name"` makes it remove all of `$root`.',
      },
    },
  },
];
