// The rules of the linter that hold the design.
import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint();

async function faultsIn(code, filePath) {
  const text = `import type { Model } from '../../model/model';\nexport const ask = (model: Model): unknown => ${code};\n`;
  const [{ messages }] = await eslint.lintText(text, { filePath: `server/src/${filePath}` });
  return messages.flatMap(({ ruleId }) => (/^own\/|^no-restricted-syntax$/.test(ruleId) ? ruleId : []));
}

test.each([
  ["model.text.includes('chdir')", ['own/no-source-text']],
  ['/chdir/.test(model.source(model.tree.root))', ['own/no-source-text']],
  ["model.source(model.tree.root) === 'x'", ['own/no-source-text']],
  ['`Write ${model.source(model.tree.root)}.`', []],
  ["model.callsTo('File::Copy::copy')", ['own/no-function-names']],
  ['[model, /^(?:rmtree|unlink)$/]', ['own/no-function-names']],
  ['[model, { start: 0, end: Infinity }]', ['no-restricted-syntax']],
  ["[model, 'Use remove_tree from File::Path.']", []],
])('in a rule, %s gives %j', { timeout: 120_000 }, async (code, faults) => {
  expect(await faultsIn(code, 'rules/handles/seek-on-append.ts')).toEqual(faults);
});
