import { isMostlyNotPerl } from '../model/queries/language';
import type { Cause, Report, Rule, Severity } from '../rules/rule';
import type { PerlDocument } from './document';
import type { Finding } from './findings';

/** What an editor marks: a finding, or with no rule, code that was not checked. It holds on to no model. */
export interface Notice extends Pick<Report, 'at' | 'message' | 'awaitsMore'> {
  /** The cause, and the steps from it. */
  related?: Cause[];
  rule: Rule | undefined;
  level: Severity | 'note';
}

const MAX_UNPARSED = 10;

/** `old` are the findings that a baseline has. They are shown faintly. */
export function noticesIn(document: PerlDocument, old?: ReadonlySet<Finding>): Notice[] {
  const findings = document.findings.map((finding): Notice => {
    const { rule, level, at, message, cause, steps = [], awaitsMore } = finding;
    // A span may be a node, which the next parse moves and which keeps its whole tree alive.
    const related = cause && [cause, ...steps].map((it) => ({ ...it, at: { start: it.at.start, end: it.at.end } }));
    const notice = { rule, level, at: { start: at.start, end: at.end }, message, related, awaitsMore };
    return old?.has(finding) ? { ...notice, level: 'hint', message: `${message} (It is in the baseline.)` } : notice;
  });
  return [...findings, ...unchecked(document)];
}

function unchecked(document: PerlDocument): Notice[] {
  if (document.model.tree.unparsed.length === 0) return [];
  const { model, lines, findings } = document;
  const isForeign = isMostlyNotPerl(model);
  const explained = new Set(
    findings.filter(({ rule }) => rule.id === 'pasted-text').map(({ at }) => lines.numberAt(at.start)),
  );
  if (isForeign && explained.size > 0) return [];
  return model.tree.unparsed
    .filter(({ start }) => !explained.has(lines.numberAt(start)))
    .slice(0, isForeign ? 1 : MAX_UNPARSED)
    .map(({ start, end }) => ({
      rule: undefined,
      level: 'note',
      at: { start, end: Math.min(end, lines.around(start).end) },
      message: isForeign
        ? 'Most of this file could not be parsed as Perl, so it was not checked.'
        : model.source({ start, end }) === '{'
          ? 'This brace is not closed, so the code after it may be misread.'
          : 'This statement could not be parsed, so it was not checked. "perl -c" tells what is wrong with it, if anything.',
      awaitsMore: true,
    }));
}
