// The modules that have rows, and those that are known to have nothing to do with files.
import { CONSTANTS } from './constants';
import { byName } from './entry';
import { ARCHIVE } from './modules/archive';
import { BIO_SEQ_IO } from './modules/bioSeqIo';
import { CARP } from './modules/carp';
import { COMPRESS } from './modules/compress';
import { CWD } from './modules/cwd';
import { DIGEST } from './modules/digest';
import { ENCODE } from './modules/encode';
import { FCNTL } from './modules/fcntl';
import { FILE_BASENAME } from './modules/fileBasename';
import { FILE_COPY } from './modules/fileCopy';
import { FILE_FIND } from './modules/fileFind';
import { FILE_GLOB } from './modules/fileGlob';
import { FILE_PATH } from './modules/filePath';
import { FILE_SLURP } from './modules/fileSlurp';
import { FILE_SPEC } from './modules/fileSpec';
import { FILE_STAT } from './modules/fileStat';
import { FILE_TEMP } from './modules/fileTemp';
import { GD } from './modules/gd';
import { GETOPT } from './modules/getopt';
import { IO_DIR } from './modules/ioDir';
import { IO_HANDLE } from './modules/ioHandle';
import { IPC } from './modules/ipc';
import { JSON_MODULES } from './modules/json';
import { MOJO_FILE } from './modules/mojoFile';
import { PATH_CLASS } from './modules/pathClass';
import { PATH_TINY } from './modules/pathTiny';
import { POSIX } from './modules/posix';
import { REQUESTS } from './modules/requests';
import { STORABLE } from './modules/storable';
import { TEXT_CSV } from './modules/textCsv';
import { XML_LIB_XML } from './modules/xmlLibXml';
import { YAML } from './modules/yaml';
import type { Module } from './row';

export const MODULES = byName<Module>(
  [
    FCNTL,
    POSIX,
    CARP,
    GETOPT,
    FILE_COPY,
    FILE_PATH,
    FILE_FIND,
    FILE_TEMP,
    FILE_SPEC,
    FILE_GLOB,
    FILE_BASENAME,
    CWD,
    FILE_STAT,
    IO_HANDLE,
    IO_DIR,
    PATH_TINY,
    PATH_CLASS,
    MOJO_FILE,
    FILE_SLURP,
    TEXT_CSV,
    JSON_MODULES,
    YAML,
    ENCODE,
    STORABLE,
    DIGEST,
    COMPRESS,
    ARCHIVE,
    IPC,
    XML_LIB_XML,
    GD,
    BIO_SEQ_IO,
    REQUESTS,
  ].flat(),
);

/** Common modules whose exports include no file function, no Fcntl constant, and no near miss of a builtin. */
export const UNRELATED_MODULES = new Set(
  `strict warnings utf8 feature lib vars subs constant parent base overload integer bytes open autodie Fatal locale
  diagnostics experimental sigtrap mro re charnames fields version English Exporter Config Errno FindBin Data::Dumper
  List::Util Scalar::Util Time::Local Time::HiRes Time::Piece Pod::Usage IO::Select
  IO::Pipe File::Compare Symbol
  Text::ParseWords Text::Wrap Term::ANSIColor Sys::Hostname Socket CGI::Carp DBI`.split(/\s+/),
);

/** Their `has` declares an attribute, with an accessor and a place in the constructor. */
export const CLASS_BUILDERS = ['Moo', 'Moo::Role', 'Moose', 'Moose::Role', 'Mouse', 'Mojo::Base'];

const AUTODIE_FILE = ['close', 'flock', 'sysopen', 'fcntl', 'binmode', 'ioctl', 'truncate', 'open'];
const AUTODIE_FILESYS =
  'opendir closedir chdir link unlink rename mkdir symlink rmdir readlink chmod chown utime'.split(' ');
const AUTODIE_IO = [...AUTODIE_FILE, ...AUTODIE_FILESYS, 'read', 'seek', 'sysread', 'syswrite', 'sysseek', 'pipe'];

/** A sub that follows one of these keys is given what is downloaded, piece by piece. */
export const DOWNLOAD_CALLBACKS = new Set([':content_cb', 'data_callback']);

/** The builtins that each tag of `autodie` and `Fatal` covers. */
export const AUTODIE_TAGS = new Map([
  [':file', AUTODIE_FILE],
  [':filesys', AUTODIE_FILESYS],
  [':io', AUTODIE_IO],
  [':default', AUTODIE_IO],
  [':all', [...AUTODIE_IO, 'system']],
  [':system', ['system']],
]);

/** Whether all that a module exports, as far as files go, is known. */
export const isKnownModule = (name: string): boolean =>
  MODULES.get(name)?.exports !== undefined || UNRELATED_MODULES.has(name);

const OFFERS = new Map(
  [...MODULES.values()].flatMap(({ name, offers = [] }) => offers.map((it) => [it, name] as const)),
);

/** The `use` line that brings a name, as its module and what to ask of it. */
export function importFor(name: string): { module: string; request: string } | undefined {
  const module = OFFERS.get(name);
  if (!CONSTANTS.has(name)) return module === undefined ? undefined : { module, request: name };
  return {
    module: 'Fcntl',
    request: name.startsWith('LOCK_') ? ':flock' : name.startsWith('SEEK_') ? ':seek' : ':DEFAULT',
  };
}

/** The functions that fixes write. */
export const ADVISED = {
  moveAcrossDevices: 'mv',
  removeTree: 'remove_tree',
  removeTreeInOldPerl: 'rmtree',
  globOfOnePattern: 'bsd_glob',
  temporaryFile: 'tempfile',
  dieAtCaller: 'croak',
  flush: 'flush',
  autoflush: 'autoflush',
};
