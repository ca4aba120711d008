/** A message that Perl, the system or a module prints. Prose is Markdown. */
export interface Message {
  /** As it is printed, with capitals for the parts that vary. */
  title: string;
  pattern: RegExp;
  meaning: string;
  /** The most usual first. */
  causes: string[];
  repair: string;
  /** The rules that find its causes, the most usual first. */
  rules?: string[];
}
