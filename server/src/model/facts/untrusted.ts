import { anchorsOf } from '../../syntax/patterns';
import type { Node } from '../../syntax/tree';
import { toRegExp } from '../../syntax/trials';
import type { Screen } from '../names/screens';
import { always, keep, type Fact } from './fact';
import { Value, piecesOf } from './value';

// A value that a stranger may have chosen. What cleans it is not listed: each screen on its way is tried on the texts
// that an attacker would send, and the fact keeps those that get through.

export interface Attempt {
  /** It leads out of a folder; or it runs a command where the value stands bare, or in quotes of that kind. */
  aim: 'path' | '' | "'" | '"';
  sent: string;
  /** What the code has made of it. */
  now: string;
}

export interface Untrusted {
  source: Node;
  from: 'request' | 'archive';
  /** The name that it has in the request. */
  field?: string;
  attempts: readonly Attempt[];
  /** Whether its links and its `..` are resolved, so that a test of its start is sound. */
  isResolved?: boolean;
  /** The last screen that looks like a guard. */
  passed?: { screen: Screen; at: Node };
}

const attemptsAt = (aim: Attempt['aim'], texts: string[]): Attempt[] => texts.map((sent) => ({ aim, sent, now: sent }));

/** The plainest come first, since a message quotes the first that is left. */
const ATTEMPTS: readonly Attempt[] = [
  ...attemptsAt('path', ['../../x', './../x', 'a/../../x', '....//x', '..././x', '/etc/x']),
  ...attemptsAt('', ['a;b', 'a|b', 'a$(b)', 'a`b`']),
  ...attemptsAt("'", ["a';b'"]),
  ...attemptsAt('"', ['a$(b)', 'a`b`', 'a";b"']),
];

export const fromStranger = (source: Node, from: Untrusted['from'], field?: string): Untrusted => ({
  source,
  from,
  field,
  attempts: ATTEMPTS,
});

export const leavesFolder = ({ aim, now }: Attempt): boolean => aim === 'path' && /(?:^|\/)\.\.\/|^\//.test(now);

/** Any change may be what disarms it. */
export const runsCommand = ({ aim, sent, now }: Attempt, quote: string): boolean => aim === quote && now === sent;

const harmOf = ({ attempts }: Untrusted): number =>
  attempts.length + attempts.filter((it) => it.now === it.sent).length;

/** Whether more of the attempts were kept out or changed. */
export const isWeaker = (a: Untrusted, b: Untrusted): boolean => harmOf(a) < harmOf(b);

const strongest = (a: Untrusted, b: Untrusted): Untrusted => (b.attempts.length > a.attempts.length ? b : a);

export const untrusted: Fact<Untrusted> = {
  join: strongest,
  joinOne: keep,
  item: keep,
  derived: keep,
  concatenation(parts) {
    const pieces = parts.flatMap(piecesOf);
    const all = pieces.flatMap((_, i) => untrustedAt(pieces, i) ?? []);
    return all.length > 0 ? all.reduce(strongest) : undefined;
  },
  returned: keep,
  matters: always,
  shared: keep,
  exported: (known, exporter) => ({ ...known, source: exporter.node(known.source, 'origin'), passed: undefined }),
};

/** One part of a text, with what stands before it. After half a name, `..` is only the rest of that name. */
export function untrustedAt(parts: readonly Value[], index: number): Untrusted | undefined {
  const known = parts[index]?.get(untrusted);
  if (!known || index === 0) return known;
  const before = parts[index - 1]?.text ?? '/';
  const prefix = /[/\\]$/.test(before) ? 'r/' : 'r';
  const attempts = known.attempts.flatMap((it) =>
    it.aim !== 'path' ? it : prefix === 'r' && !it.now.startsWith('/') ? [] : { ...it, now: prefix + it.now },
  );
  return { ...known, attempts };
}

/** The element of a request under a key. */
export function fieldOfRequest(base: Value, key: string | undefined): Untrusted | undefined {
  const known = base.get(untrusted);
  return known && key !== undefined ? { ...known, field: key } : known;
}

/** Names that any guard lets pass. */
const HONEST = ['report', 'Report1'];

/** `at` is where the screen stands. */
export function afterScreen(known: Untrusted, screen: Screen, at: Node): Untrusted {
  if (known.attempts.length === 0) return known;
  const regex = screen.kind === 'vet' ? undefined : toRegExp(screen.regex, screen.flags);
  if (!regex || screen.kind === 'vet') return { ...known, attempts: [] };
  const { attempts, isGuard } =
    screen.kind === 'rewrite' ? rewritten(known, regex, screen.by) : tested(known, regex, screen.regex);
  return { ...known, attempts, passed: isGuard ? { screen, at } : known.passed };
}

interface Trial {
  attempts: readonly Attempt[];
  isGuard: boolean;
}

function rewritten({ attempts }: Untrusted, regex: RegExp, by: string | undefined): Trial {
  const left = attempts.flatMap((it) => {
    const now = it.now.replace(regex, () => by ?? '\0');
    return now.includes('\0') ? [] : { ...it, now };
  });
  return {
    attempts: left,
    isGuard: left.length < attempts.length || left.some((it, i) => it.now !== attempts[i]?.now),
  };
}

/**
 * Which way the program goes after a match is not asked, since the sub that it gives up by is often not known. A
 * pattern that is tied to both ends says what may pass; one that matches no honest name says what may not.
 */
function tested({ attempts, isResolved }: Untrusted, regex: RegExp, written: string): Trial {
  const [hasStart, hasEnd] = anchorsOf(written);
  if (isResolved && hasStart) return { attempts: attempts.filter(({ aim }) => aim !== 'path'), isGuard: false };
  if (regex.test('')) return { attempts, isGuard: false };
  const ending = /\\\.\(?(?:\?:)?(\w+)[\w|]*\)?(?:\$|\\[zZ])$/.exec(written)?.[1];
  const matches = ({ now }: Attempt): boolean =>
    regex.test(now) || (ending !== undefined && regex.test(`${now}.${ending}`));
  const isOfNames = ending !== undefined || /\\[wd]|\[(?!\^)[^\]]*\w-\w/.test(written.replace(/\[\^[^\]]*\]/g, ''));
  if (hasStart && hasEnd && !/^\W*$/.test(written)) return { attempts: attempts.filter(matches), isGuard: true };
  if (isOfNames || HONEST.some((it) => regex.test(it))) return { attempts, isGuard: isOfNames };
  const left = attempts.filter((it) => !matches(it));
  return { attempts: left, isGuard: left.length < attempts.length || written.includes('\\.\\.') };
}
