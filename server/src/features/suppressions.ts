import { addTo } from '../common/collections';
import { RULES } from '../rules/catalogue';
import type { IgnoredName, Rule } from '../rules/rule';
import { hasModifier } from '../syntax/position';
import { countWhile, lastFrom } from '../syntax/sorted';
import type { Block, Node, Span } from '../syntax/tree';
import { pathTo } from '../syntax/walk';
import type { PerlDocument } from './document';

export const IGNORE = /#\s*perl-file-io:\s*ignore(-file)?[ \t]+([\w ,\t-]*)/;
const NO_CRITIC = /^(?:#!.*?)?##\s*no\s+critic\b\s*(?:(?:qw)?\s*[(["']\s*([\w\s:,]+))?/;
const USE_CRITIC = /^##\s*use\s+critic\b/;

/** Tells whether a comment silences a rule at an offset. */
export function suppressionsIn(document: PerlDocument): (rule: Rule, offset: number) => boolean {
  const { text, model } = document;
  if (!text.includes('perl-file-io:') && !text.includes('critic')) return () => false;
  const silenced = new Map<string, Span[]>();
  const resumptions = new Map<Block, Span[]>();
  for (const comment of model.tree.comments) {
    if (USE_CRITIC.test(model.source(comment))) addTo(resumptions, blockAround(document, comment.start), comment);
  }
  for (const comment of model.tree.comments) {
    const ignore = ignoreIn(document, comment);
    if (ignore) for (const { word } of ignore.words) addTo(silenced, word, ignore.covers);
    const critic = NO_CRITIC.exec(model.source(comment));
    if (!critic) continue;
    const span = spanOfNoCritic(document, comment, resumptions);
    for (const { id } of rulesForPolicies(critic[1])) addTo(silenced, id, span);
  }
  const merged = new Map([...silenced].map(([id, spans]) => [id, union(spans)]));
  return (rule, offset) => offset < (lastFrom(merged.get(rule.id) ?? [], offset)?.end ?? 0);
}

/** The words that a comment lists before its reason, and the code that it holds for. */
export function ignoreIn(document: PerlDocument, comment: Span): { words: IgnoredName[]; covers: Span } | undefined {
  const match = IGNORE.exec(document.model.source(comment));
  if (!match) return undefined;
  const [all, isForFile, list = ''] = match;
  const offset = comment.start + match.index + all.length - list.length;
  const [ids = ''] = list.split(/\s--?\s/, 1);
  const words = Array.from(ids.matchAll(/[^\s,]+/g), ({ 0: word, index }) => ({
    word,
    start: offset + index,
    end: offset + index + word.length,
  }));
  return { words, covers: isForFile ? document.model.tree.root : spanOfIgnore(document, comment) };
}

function union(spans: Span[]): Span[] {
  const merged: Span[] = [];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else merged.push({ start, end });
  }
  return merged;
}

/** Perl::Critic takes each name as a part of the name of a policy, and no name as all of them. */
function rulesForPolicies(list = ''): Rule[] {
  const names = list.toLowerCase().match(/[\w:]+/g) ?? [''];
  const isNamed = (policy: string): boolean =>
    names.some((name) => `perl::critic::policy::${policy.toLowerCase()}`.includes(name));
  return [...RULES.values()].filter(({ policies }) => policies?.some(isNamed));
}

function codeBefore({ text, lines }: PerlDocument, comment: Span): string {
  return text.slice(lines.around(comment.start).start, comment.start).trimEnd();
}

function blockAround({ model }: PerlDocument, offset: number): Block {
  return pathTo(model.tree.root, offset).findLast((node) => node.kind === 'block') ?? model.tree.root;
}

function isSimple(statement: Node | undefined): statement is Node {
  return statement !== undefined && (statement.kind === 'statement' || hasModifier(statement));
}

/** A line, with all of a simple statement that runs through it. */
export function lineWithStatement(document: PerlDocument, offset: number): Span {
  const line = document.lines.around(offset);
  const statement = lastFrom(blockAround(document, offset).statements, offset);
  if (!isSimple(statement) || statement.end <= line.start) return line;
  return { start: Math.min(line.start, statement.start), end: Math.max(line.end, statement.end) };
}

function spanOfIgnore(document: PerlDocument, comment: Span): Span {
  const { lines, model } = document;
  if (codeBefore(document, comment) !== '') return lineWithStatement(document, comment.start);
  const block = blockAround(document, comment.start);
  const count = countWhile(block.statements, ({ start }) => start < comment.start);
  const next = block.statements[count];
  if (!next || (block.statements[count - 1]?.end ?? 0) > comment.start) {
    return { start: comment.start, end: lines.around(comment.end + 2).end };
  }
  const isApart = /\n[ \t]*\r?\n/.test(model.text.slice(comment.start, next.start));
  const headsFile = next === model.tree.root.statements[0] && (isApart || /^(?:use|package)$/.test(next.kind));
  return headsFile ? model.tree.root : lineWithStatement(document, next.start);
}

function spanOfNoCritic(document: PerlDocument, comment: Span, resumptions: Map<Block, Span[]>): Span {
  const { lines, model } = document;
  if (model.text.startsWith('#!', comment.start)) return comment;
  const block = blockAround(document, comment.start);
  const line = lines.around(comment.start);
  const followsBrace =
    block.parent !== undefined && block.start >= line.start && (block.statements[0]?.start ?? Infinity) > comment.start;
  if (followsBrace && !isExpression(block.parent)) {
    const heading = block.parent?.kind === 'if' ? line.start : lines.around(block.parent?.start ?? line.start).start;
    return { start: heading, end: line.end };
  }
  if (!followsBrace && codeBefore(document, comment) !== '') return lineWithStatement(document, comment.start);
  // Only a `## use critic` in the same block ends it.
  const siblings = resumptions.get(block) ?? [];
  const resumption = siblings[countWhile(siblings, ({ start }) => start < comment.start)];
  return { start: line.start, end: resumption?.start ?? block.end };
}

/** After the brace of an anonymous sub, a `do` or a `map`, the comment holds for the block; else for the heading. */
function isExpression(owner: Node | undefined): boolean {
  return owner?.kind === 'sub' ? owner.name === undefined : /^(?:do|eval|try|call)$/.test(owner?.kind ?? '');
}
