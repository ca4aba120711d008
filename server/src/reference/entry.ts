/** One thing that hover, completion and `explain` can describe. Prose is Markdown, and `example` is Perl. */
export interface Entry {
  name: string;
  /** The heading, as Perl; the name if there is none. */
  usage?: string;
  summary: string;
  example: string;
  trap?: string;
  /** The page, below perldoc.perl.org unless it is a whole address. */
  link: string;
}

export function byName<T extends { name: string }>(entries: T[]): ReadonlyMap<string, T> {
  return new Map(entries.map((entry) => [entry.name, entry]));
}
