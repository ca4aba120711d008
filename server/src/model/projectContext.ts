// What a model may be told of the project around its file. It is plain data, and holds on to no tree.
import type { ExternalCode, ExternalSummary } from './effects/externalSubs';
import type { ExternalPlace } from './facts/export';
import type { Load } from './names/loads';

/** What a file asks of the code around it. */
export interface CodeNeeds {
  loads: Load[];
  includes: string[];
  /** Its packages, which tell where the folder of its modules starts. */
  packages: string[];
  /** The full names of what it calls and does not define. */
  foreignNames: string[];
  /** The short names of the methods that it calls. */
  methods: string[];
  /** Whether it has a name that is a mistake unless a library defines it. */
  hasDoubtfulNames: boolean;
  /** Whether it has a handle in a bareword or a package variable, which other code could use too. */
  hasNamedHandles: boolean;
}

/** What other files can see of one. Names are full names. */
export interface Library {
  location: string;
  needs: CodeNeeds;
  /** Nothing in place of a sub that is not summed up. */
  subs: ReadonlyMap<string, ExternalSummary | undefined>;
  /** Its constants and imports. */
  otherNames: ReadonlySet<string>;
  /** The short names in `@EXPORT`. */
  exports: readonly string[];
  /** The handles that it leaves open as it loads. */
  onLoad: ExternalSummary | undefined;
  /** Whether it may define, export or open names that are not listed here. */
  isOpen: boolean;
  /** The last names of the files that it may write. */
  namesMade: ReadonlySet<string>;
  hasFileWork: boolean;
  bringsAutodie: boolean;
  /** Whether it has a text, outside its own opens, in which two-argument `open` would find a mode or a pipe. */
  hasOpenModes: boolean;
  /** Whether it has a signal handler, a destructor or an `END` block. */
  hasHooks: boolean;
  /** All that it may mean as a handle, by the short name. */
  barewords: ReadonlySet<string>;
  /** The handles that it opens, each with the first place. One in a variable has its `$`. */
  opened: ReadonlyMap<string, ExternalPlace>;
  /** Those of them that may still be open when one of its subs returns, or once it has loaded. */
  leftOpen: readonly string[];
  /** The handles that it uses without opening them first. */
  borrowed: readonly string[];
}

/** The libraries that a file loads, directly or not, as one. */
export interface Linked extends ExternalCode {
  libraries: readonly Library[];
  /** Their subs, and what they export. */
  defined: ReadonlySet<string>;
  autodieModules: readonly string[];
  /** Whether all is known that the loads can define in the packages of the file. */
  isComplete: boolean;
  /** The loads that were not found, or not read. Nothing stands for all that the file has. */
  unread?: readonly Load[];
  /** The paths of the file's own loads that lie beside it. */
  beside: ReadonlySet<string>;
}

/** The start of a file. */
export interface Head {
  encoding: 'ASCII' | 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | '8-bit' | 'binary';
  hasMark: boolean;
  lineEnds: 'LF' | 'CRLF' | 'CR' | 'mixed' | undefined;
  /** The first few, without the mark and the line ends. */
  lines: string[];
}

export type OnDisk =
  | { kind: 'file'; location: string; size: number; head: Head | undefined }
  | { kind: 'folder' }
  | { kind: 'misspelled'; written: string; meant: string; slip: 'case' | 'extension' | 'letter' };

export interface ProjectContext {
  linked: Linked;
  /** By the path as the script has it. */
  files: ReadonlyMap<string, OnDisk>;
  /** The handles of the file that those which load it use. */
  lent: ReadonlySet<string>;
  /** There, Perl turns CRLF into a newline as it reads. */
  isOnWindows: boolean;
  /** The oldest Perl that its distribution is made for. */
  declaredPerl?: number;
}

export const NO_PROJECT: ProjectContext = {
  linked: {
    subs: new Map(),
    loads: new Map(),
    libraries: [],
    defined: new Set(),
    autodieModules: [],
    isComplete: false,
    beside: new Set(),
  },
  files: new Map(),
  lent: new Set(),
  isOnWindows: false,
};
