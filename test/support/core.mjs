import { expect } from 'vitest';
import { PerlDocument } from '../../server/src/features/document';
import { anyFix, fixAll } from '../../server/src/features/fixAll';
import { applyEdits } from '../../server/src/rules/editing/edits';

export function analyse(text, settings) {
  return new PerlDocument(text, { levels: {}, autodieModules: [], ...settings });
}

export const withAllRules = (text) => analyse(text, { allRules: true });

export const rulesIn = (document) => document.findings.map(({ rule }) => rule.id);

/** A document from a text with ‸ at the cursor, and that offset. */
export function atCursor(marked) {
  return [analyse(marked.replace('‸', '')), marked.indexOf('‸')];
}

/** Applies the fixes of one rule, or of all; and fails if that adds a syntax error or does not settle. */
export function fixed(text, rule, before = rule ? withAllRules(text) : analyse(text)) {
  const choose = (finding) => (!rule || finding.rule.id === rule ? anyFix(finding) : undefined);
  const { document } = fixAll(before, choose);
  expect(document.model.tree.unparsed.length).toBeLessThanOrEqual(before.model.tree.unparsed.length);
  expect(fixAll(document, choose).count).toBe(0);
  return document.text;
}

export function withAlternative(text, rule, document = withAllRules(text), offer = -1) {
  const finding = document.findings.find((it) => it.rule.id === rule);
  return applyEdits(
    text,
    finding
      .offers()
      .filter(({ isManual }) => isManual)
      .at(offer).edits,
  );
}
