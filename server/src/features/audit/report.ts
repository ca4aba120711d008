import { cached } from '../../common/collections';

// What an audit gives. It is plain data, for the command and for the editor's view alike.

/** In the order of their danger, each with its heading. */
export const ACTIONS = {
  delete: 'Deletes',
  run: 'Runs',
  move: 'Moves',
  write: 'Writes',
  permit: 'Changes the mode, owner or times of',
  link: 'Links',
  create: 'Creates',
  open: 'Opens, in a mode that is not known',
  read: 'Reads',
  list: 'Lists',
  enter: 'Changes into',
} as const;

export type AuditAction = keyof typeof ACTIONS;

export interface Effect {
  /** From 1. */
  line: number;
  action: AuditAction;
  /** The path or the command, with each part that is not known in braces. */
  target: string;
  /** Where a move or a link leads. */
  to?: string;
  from: string[];
  /** The subs, the outermost first, and the program that do it for this line. */
  via: string[];
}

/** Code whose effects are not in the list. */
export interface Gap {
  line: number;
  reason: string;
  /** The file that has the code, if it is one of the project. */
  library?: string;
}

export interface Audit {
  effects: Effect[];
  unknown: Gap[];
}

export const GAPS_HEADING = 'Could not follow';

/** The effects of one action that differ only in their lines. */
export interface Entry<Some extends Effect> {
  title: string;
  /** Where its parts come from, and through which subs; empty for a constant that is used directly. */
  detail: string;
  effects: Some[];
}

/** A command may have several lines. */
const onOneLine = (text: string): string => text.replace(/[\n\r\t]/g, (it) => JSON.stringify(it).slice(1, -1));

export function grouped<Some extends Effect>(effects: readonly Some[]): [AuditAction, Entry<Some>[]][] {
  return (Object.keys(ACTIONS) as AuditAction[]).flatMap((action): [AuditAction, Entry<Some>[]][] => {
    const entries = new Map<string, Entry<Some>>();
    for (const effect of effects.filter((it) => it.action === action)) {
      const title = onOneLine(effect.to === undefined ? effect.target : `${effect.target} to ${effect.to}`);
      const detail = detailOf(effect);
      cached(entries, `${title}\0${detail}`, () => ({ title, detail, effects: [] })).effects.push(effect);
    }
    return entries.size > 0 ? [[action, [...entries.values()]]] : [];
  });
}

const OUTSIDE: Record<string, string | undefined> = {
  argument: 'the command line',
  environment: 'the environment',
  request: 'a web request',
  input: 'input',
};

function detailOf({ from, via }: Effect): string {
  const outside = from.flatMap((it) => OUTSIDE[it] ?? []);
  return [outside.length > 0 && `from ${outside.join(' and ')}`, via.length > 0 && `via ${via.join(' > ')}`]
    .filter(Boolean)
    .join(', ');
}
