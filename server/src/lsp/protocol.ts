// What the VS Code client and the server say to each other beyond the standard protocol.
import type { TextEdit } from 'vscode-languageserver';
import type { Audit } from '../features/audit/report';
import type { Plan } from '../features/modernize';

export interface InitializationOptions {
  /** Set by the VS Code client, which answers all that is below. */
  isOwnClient?: boolean;
  /** The URI of the folder that has a page for each rule. */
  ruleDocs?: string;
}

export const CHECK_WORKSPACE = 'perlFileIO.server.checkWorkspace';

/** Takes back the findings of closed files, and stops following them. */
export const CLEAR_WORKSPACE = 'perlFileIO.server.clearWorkspace';
/** Removes the entries of the workspace's baselines that no longer match, and gives their number. */
export const PRUNE_BASELINES = 'perlFileIO.server.pruneBaselines';
/** Turns a rule off in the configuration file. It takes the URI of an open document, and the rule's id. */
export const IGNORE_IN_PROJECT = 'perlFileIO.server.ignoreInProject';

/** Carries out an action, or asks which of those behind it is wanted. It takes what the server sent with the action. */
export const RUN_ACTION = 'perlFileIO.server.runAction';

/** Asks the server for all the fixes of one kind in an open document. */
export const BULK_FIX = 'perlFileIO/bulkFix';

export interface BulkFixRequest {
  uri: string;
  kind: 'safe' | 'modern';
}

export type BulkFixAnswer = { skipped: string } | { version: number; edits: TextEdit[]; count: number; left: number };

/** Asks what modernizing would do. The answer is a list of `FilePlan`. */
export const PLAN_MODERNIZING = 'perlFileIO/planModernizing';

export interface PlanRequest {
  /** Files, open or not, and folders to search. */
  files?: string[];
  folders?: string[];
  /** For the URI of a file, the ids of the steps that are not wanted. */
  declined?: Record<string, string[]>;
}

export interface FilePlan extends Pick<Plan, 'steps' | 'left'> {
  uri: string;
  /** The text that the edits are for, and what they make of it. Both are empty if there are no steps. */
  before: string;
  after: string;
  edits: TextEdit[];
  skipped?: string;
}

/** Asks what the open document with `{ uri }` does to files. */
export const AUDIT = 'perlFileIO/audit';

export type AuditAnswer = Audit | { skipped: string };

/** Asks what some output of a run means. The answer is Markdown, or null for a message that is not known. */
export const EXPLAIN_MESSAGE = 'perlFileIO/explainMessage';

export interface ExplainRequest {
  output: string;
  /** The URI of the folder that the run may have been in. */
  folder?: string;
}

/** Tells the client that a path of an open document may lead elsewhere now. */
export const LINKS_CHANGED = 'perlFileIO/linksChanged';

/** Asks the client to let the user choose. It takes `{ titles }`, and gives one of them or null. */
export const PICK = 'perlFileIO/pick';

export interface WorkspaceSummary {
  files: number;
  /** Errors and warnings. */
  findings: number;
  /** The entries of baselines that no longer match, if there are any. */
  stale?: number;
  skipped: { uri: string; reason: string }[];
  isCancelled: boolean;
}

export const STATUS = 'perlFileIO/status';

export interface FileStatus {
  uri: string;
  /** Why the file is not checked; nothing once it is again. */
  skipped?: string;
}

/** The command of the client that shows what modernizing would change, and the notification that runs it. */
export const MODERNIZE = 'perlFileIO.modernize';
/** The scheme of the text that it shows. */
export const PREVIEW_SCHEME = 'perl-file-io-preview';

/** Asks the client whether the document with `{ uri }` has edits that are not saved. */
export const IS_DIRTY = 'perlFileIO/isDirty';
/** A command of the client that saves the document with a URI, and the request for that, which takes `{ uri }`. */
export const SAVE_FILE = 'perlFileIO.saveFile';

// Requests for a file that only the editor can reach. Each takes `{ uri }`, and a read may have a `headLength`.
export const READ_FILE = 'perlFileIO/readFile';
/** It has `bytes` too. */
export const WRITE_FILE = 'perlFileIO/writeFile';
export const LIST_FOLDER = 'perlFileIO/listFolder';
export const FILE_SIZE = 'perlFileIO/fileSize';
export const FILE_EXISTS = 'perlFileIO/fileExists';
