// What the VS Code client and the server say to each other beyond the standard protocol.

export interface InitializationOptions {
  /** Set by the VS Code client, which answers all that is below. */
  isOwnClient?: boolean;
  /** The URI of the folder that has a page for each rule. */
  ruleDocs?: string;
}

export const CHECK_WORKSPACE = 'perlFileIO.server.checkWorkspace';

/** Turns a rule off in the configuration file on disk. It takes the URI of an open document, and the rule's id. */
export const IGNORE_IN_PROJECT = 'perlFileIO.server.ignoreInProject';

export interface WorkspaceSummary {
  files: number;
  /** Errors and warnings. */
  findings: number;
  skipped: { uri: string; reason: string }[];
  isCancelled: boolean;
}

export const STATUS = 'perlFileIO/status';

export interface FileStatus {
  uri: string;
  /** Why the file is not checked; nothing once it is again. */
  skipped?: string;
}

/** A command of the client that saves the document with this URI. */
export const SAVE_FILE = 'perlFileIO.saveFile';

// Requests for a file that only the editor can reach. Each takes `{ uri }`, and a read may have a `headLength`.
export const READ_FILE = 'perlFileIO/readFile';
export const LIST_FOLDER = 'perlFileIO/listFolder';
export const FILE_SIZE = 'perlFileIO/fileSize';
export const FILE_EXISTS = 'perlFileIO/fileExists';
