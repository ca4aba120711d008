// Explains what a run has printed, and finds the mistake behind it.
import { handleState } from '../model/queries/values';
import { messagesIn, whereaboutsIn, type Whereabouts } from '../reference/messages';
import type { Message } from '../reference/messages/message';
import type { Span } from '../syntax/tree';
import type { PerlDocument } from './document';
import type { Finding } from './findings';
import { inlineCode, paragraphs, textBlock } from './markdown';
import { lineWithStatement } from './suppressions';

export interface Printed {
  text: string;
  messages: Message[];
  whereabouts: Whereabouts | undefined;
}

const MAX_EXPLAINED = 5;

/** The lines of some output that are known. A loop prints the same many times, and that counts once. */
export function recognise(output: string): Printed[] {
  const known = new Map<string, Printed>();
  const lines = output.split(/\r\n?|\n/);
  // A terminal may have wrapped one message over several lines.
  for (const text of lines.some((it) => messagesIn(it).length > 0) ? lines : [lines.join(''), lines.join(' ')]) {
    const [messages, whereabouts] = [messagesIn(text), whereaboutsIn(text)];
    const key = JSON.stringify([messages.map(({ title }) => title), whereabouts?.file, whereabouts?.line]);
    if (messages.length > 0 && !known.has(key)) known.set(key, { text: text.trim(), messages, whereabouts });
    if (known.size === MAX_EXPLAINED) break;
  }
  return [...known.values()];
}

/** `open` gives the file that a message names, if it is at hand. */
export async function explainPrinted(
  printed: readonly Printed[],
  open: (file: string) => Promise<PerlDocument | undefined>,
): Promise<string> {
  const parts: string[] = [];
  const told = new Set<Message>();
  for (const { text, messages, whereabouts } of printed) {
    const source = whereabouts && (await open(whereabouts.file));
    const causes = source ? causesOf(source, whereabouts.line, messages) : [];
    const inFile = source ? causes.map((it) => describeCause(source, it, whereabouts.file)) : [];
    const fresh = messages.filter((it) => !told.has(it));
    for (const it of fresh) told.add(it);
    parts.push(
      paragraphs(
        `### ${inlineCode(text, 200)}`,
        inFile.length > 0 && '**In your file**',
        ...inFile,
        ...fresh.map((it) => describeMessage(it, it !== messages[0])),
        source && inFile.length === 0 && 'No finding in the file accounts for it.',
      ),
    );
  }
  return paragraphs(...parts);
}

function describeMessage({ title, meaning, causes, repair, rules = [] }: Message, isInner: boolean): string {
  return paragraphs(
    isInner && `#### ${title}`,
    meaning,
    causes.length > 1 ? '**Usual causes**' : `**Usual cause:** ${causes.join('')}`,
    causes.length > 1 && causes.map((it, i) => `${String(i + 1)}. ${it}`).join('\n'),
    `**Repair:** ${repair}`,
    rules.length > 0 &&
      `**${rules.length > 1 ? 'Rules' : 'Rule'}:** ${rules
        .slice(0, 4)
        .map((id) => `\`${id}\``)
        .join(', ')}`,
  );
}

function describeCause({ text, lines }: PerlDocument, { at, message, rule }: Finding, file: string): string {
  const { start, end } = lines.around(at.start);
  const code = text.slice(start, Math.min(end, start + 200)).trim();
  // The editor's preview shows a link to a `file:` address as its raw text.
  const place = inlineCode(`${file}:${String(lines.numberAt(at.start) + 1)}`, 200);
  return paragraphs(`${place}, \`${rule.id}\`:`, textBlock(`${code}\n\n${message}`));
}

const MAX_CAUSES = 2;

/** The findings of the message's rules that stand on its line, or at an open or another use of a handle on that line. */
function causesOf(document: PerlDocument, line: number, messages: readonly Message[]): Finding[] {
  const { model, lines, findings } = document;
  const ids = messages.flatMap(({ rules = [] }) => rules);
  const isOnLine = ({ start, end }: Span): boolean => lines.numberAt(start) < line && line <= lines.numberAt(end) + 1;
  const calls = model.calls.filter(({ node }) => isOnLine(lineWithStatement(document, node.start)));
  const openings = calls.flatMap(({ handle, opening }) =>
    opening ? [] : (handle?.value.get(handleState)?.openings ?? []),
  );
  const holders = new Set(
    calls.flatMap(({ handle, opening }) => (opening || openings.length > 0 ? [] : (handle?.symbol ?? []))),
  );
  const nodes = [
    ...calls,
    ...openings,
    ...model.calls.filter(({ handle, opening }) => opening && handle?.symbol && holders.has(handle.symbol)),
  ].map(({ node }) => lineWithStatement(document, node.start));
  const isBehind = ({ start }: Span): boolean =>
    isOnLine({ start, end: start }) || nodes.some((it) => it.start <= start && start < it.end);
  return findings
    .filter(
      ({ rule, at, alsoAt = [], cause }) =>
        ids.includes(rule.id) && [at, ...alsoAt, ...(cause && isOnLine(cause.at) ? [cause.at] : [])].some(isBehind),
    )
    .sort((a, b) => ids.indexOf(a.rule.id) - ids.indexOf(b.rule.id))
    .slice(0, MAX_CAUSES);
}
