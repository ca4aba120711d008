import type { Model } from '../model/model';
import type { ExternalPlace, Step } from '../model/queries/values';
import type { Span } from '../syntax/tree';

export const LEVELS = ['error', 'warning', 'hint', 'off'] as const;
export type Level = (typeof LEVELS)[number];
export type Severity = Exclude<Level, 'off'>;

export interface Edit extends Span {
  text: string;
  /** Set on a `use` line: several fixes may ask for the same one, or for others at the same place. */
  isImport?: boolean;
  /** The variable that it declares. Two fixes that pick the same name cannot be made at once. */
  declares?: string;
}

export interface Fix {
  title: string;
  edits: Edit[];
  /** A safe fix keeps what a successful run does. */
  isSafe?: boolean;
  /** Only the author can tell whether it is wanted here, so the light bulb offers it and no bulk fix takes it. */
  isManual?: boolean;
  /** For a manual fix: what the author has to judge, in a sentence. */
  doubt?: string;
  /** The first Perl that takes the new code: 14 for 5.14. */
  needsPerl?: number;
  /** Where it differs from the rule's own. */
  change?: string;
}

/** Stands in place of a fix, or of a part of one, that cannot be made. The user is shown the reason, a sentence. */
export class Withheld {
  constructor(readonly reason: string) {}
}

export type Repair = Fix | Withheld;

export interface Cause {
  at: Span;
  message: string;
  /** What happens there, so that it can be found if `at` is a call that leads into another file. */
  step?: Step;
  external?: ExternalPlace;
}

export interface Report {
  at: Span;
  message: string;
  /** Where it differs from the rule's own. */
  level?: Severity;
  /** Other places where the same mistake shows. A baseline may know it by any of them. */
  alsoAt?: Span[];
  /** Where a sub makes the mistake for the call that is reported. A comment or a baseline may name that place instead. */
  madeAt?: Span;
  /** The earlier step that set the mistake up. */
  cause?: Cause;
  /** The way of a value from the cause on, to the call that uses it. */
  steps?: Cause[];
  /** Whether it is about code that is missing, and so may only be not typed yet. */
  awaitsMore?: boolean;
  /** Made only on demand. */
  fix?: () => Repair;
  /** Another way, which the editor offers and no bulk fix takes. */
  alternative?: () => Repair | undefined;
}

/** A word of a comment that is meant for the id of a rule. */
export interface IgnoredName extends Span {
  word: string;
  /** Set if no rule has that id. */
  nearest?: string;
  /** Whether it is sure that the rule reports nothing where the comment holds. */
  isIdle?: boolean;
}

/** A comment that ignores rules, from its `#` to the end of its reason. */
export interface IgnoreComment extends Span {
  names: IgnoredName[];
  /** It with the blanks before it, or with its line if nothing else stands there. */
  whole: Span;
}

/** A rule and all that is said about it. Prose is Markdown. */
export interface Rule {
  id: string;
  level: Level;
  summary: string;
  why: string;
  /** Correct code that looks like the mistake. */
  silentOn?: string;
  /** The mistakes of its kind that it misses, where silence could be taken for safety. */
  cannotSee?: string;
  /** The files that lie beside the examples: the text of each, and what to say of it. */
  given?: { files: Record<string, string>; description: string };
  bad: string;
  good: string;
  /** What the fix does, and whether it is safe. */
  fix?: string;
  /** How a fix that is not safe changes what the script does, in a few words for its title. */
  change?: string;
  /** The Perl::Critic policies whose `## no critic` silences it. */
  policies?: string[];
  check(model: Model, ignores?: readonly IgnoreComment[]): Iterable<Report>;
}

/** Tells whether a key is new, so that one mistake gets one finding. */
export function firstTime(): (key: unknown) => boolean {
  const seen = new Set<unknown>();
  return (key) => !seen.has(key) && Boolean(seen.add(key));
}

/** Text from the user's file, cut to fit in a message. */
export function brief(text: string, maxLength = 40): string {
  const line = text.slice(0, 200).replace(/\s+/g, ' ');
  const cut = line.length > maxLength ? line.slice(0, maxLength - 3) : line;
  // Half of a surrogate pair is not valid in JSON.
  return cut.replace(/[\ud800-\udbff]$/, '') + (cut === line ? '' : '...');
}
