// A row says all that is known of a function or a method. Findings, hover, completion and `explain` all read it.
import type { Parameter } from './parameters';

/** What a call does to its paths, or to its handle. `convert` reads one and writes another. */
export type Action =
  | 'read'
  | 'write'
  | 'append'
  | 'edit'
  | 'convert'
  | 'copy'
  | 'move'
  | 'link'
  | 'delete'
  | 'permit'
  | 'test'
  | 'makeDirectory'
  | 'makeTree'
  | 'removeDirectory'
  | 'removeTree'
  | 'list'
  | 'walk'
  | 'enter'
  | 'makeTemporary'
  | 'pickName'
  | 'flush'
  | 'autoflush'
  | 'setSeparator'
  | 'digest'
  | 'run'
  | 'complain';

/** What a result is made of. model/effects/results.ts says what each means for the facts of a value. */
export type Result =
  | 'opaque'
  | 'number'
  | 'size'
  | 'status'
  | 'word'
  | 'date'
  | 'escaped'
  | 'binary'
  | 'self'
  | 'text'
  | 'part'
  | 'parts'
  | 'recoded'
  | 'recodedInPlace'
  | 'setToBytes'
  | 'compressed'
  | 'serialised'
  | 'outside'
  | 'members'
  | 'request'
  | 'requestField'
  | 'requestInHash'
  | 'options'
  | 'letters'
  | 'line'
  | 'record'
  | 'lines'
  | 'linesOrText'
  | 'chompedLines'
  | 'output'
  | 'trimmed'
  | 'fields'
  | 'joined'
  | 'tidied'
  | 'renamed'
  | 'absolute'
  | 'isAbsolute'
  | 'baseName'
  | 'parent'
  | 'here'
  | 'entry'
  | 'entries'
  | 'names'
  | 'withoutDots'
  | 'temporaryFolder'
  | 'temporaryFile'
  | 'temporaryDirectory'
  | 'keptFile'
  | 'handleAndPath'
  | 'descriptor'
  | 'selected';

export type DataKind = 'text' | 'bytes';

export interface Opens {
  /** The mode, where no argument gives one. */
  mode?: string;
  /** Whether, with no argument for it, the mode is read from the path, as two-argument `open` does. */
  takesModeInPath?: boolean;
  /** `unknown` is a stream with ways of its own, of which only the direction is known. */
  kind?: 'directory' | 'unknown';
  isTemporary?: boolean;
  /** Whether it rejects the letters of C as a mode. */
  takesNoLetters?: boolean;
}

export interface Behaviour {
  /** What the invocant of an object's method is to it. */
  self?: Parameter;
  /** The meaning of the values that stand after these keys, in the list or in a hash. */
  options?: Record<string, Parameter>;
  /** The parameters of an older way to call it, which is told by their number. */
  oldParameters?: Parameter[];
  /** The keys of the options that it takes in a hash at the end, and nowhere else. */
  optionNames?: string[];
  /** The builtin or the file test that it stands for. */
  like?: string;
  does?: Action;
  opens?: Opens;
  gives?: Result;
  /** Whether the data that it is given has to be decoded text, or bytes; and which of them it gives. */
  takes?: DataKind;
  makes?: DataKind;
  /** Whether those two hold only once the object is set to bytes. */
  goesByObject?: boolean;
  constant?: string;
  /** The class of the result. */
  class?: string;
  /**
   * `errno` is false with the reason in `$!`, where failing is no ordinary answer. `count` is a number that may be 0
   * after a success, and `status` one that always is.
   */
  fails?: 'errno' | 'false' | 'dies' | 'count' | 'status';
  stops?: 'dies' | 'exits';
  /** Where its name is enough, with no import and no known class: in any file, in one that loads its module, or on an argument of a sub. */
  byName?: 'always' | 'whenLoaded' | 'onArgument';
  /** Whether it takes `$_` where it has no argument. */
  usesTopic?: boolean;
  /** Whether it calls subs that it is given. */
  runsCode?: boolean;
  /** Whether it reads its handle to the end. */
  readsAll?: boolean;
  /** Whether the file is deleted when the object goes. */
  deletesWithObject?: boolean;
  /** Whether, in list context, it creates the file whose name it picks. */
  createsInList?: boolean;
  /** Whether today's Perl no longer has it. */
  isRemoved?: boolean;
}

/** What the model reads. */
export interface Row extends Behaviour {
  /** A builtin's name, or the full name. */
  name: string;
  /** Without the invocant. */
  parameters: readonly Parameter[];
}

/** A row as it is written. It takes the example and the trap of its module, or all the prose of what it is `like`. */
export interface RowText extends Behaviour {
  parameters?: Parameter[];
  summary?: string;
  example?: string;
  trap?: string;
}

export interface Exports {
  /** What `use Module;` imports. */
  byDefault: string[];
  onRequest: string[];
  tags?: Record<string, string[]>;
}

export interface Module {
  name: string;
  /** The module whose rows it has too. */
  inherits?: string;
  /** The exports that bear on files. Without this, a `use` of it may define any name. */
  exports?: Exports;
  /** Those that a file which lacks them surely means, so that they can be imported for it. */
  offers?: string[];
  /** Other names for its rows. */
  synonyms?: Record<string, string>;
  isFromCpan?: boolean;
  /** Whether a builtin loads it. */
  isLoadedByPerl?: boolean;
  /** Whether its objects are their path in a string. */
  isPath?: boolean;
  expandsTilde?: boolean;
  /** The endings by which the name of a row tells what it reads or writes. */
  dataByEnding?: Record<string, DataKind>;
  /** Whether it opens handles that it is given by name. */
  takesHandleNames?: boolean;
  example?: string;
  trap?: string;
  /** A key may be several names, with spaces between. */
  rows?: Record<string, RowText>;
}
