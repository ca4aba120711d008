// What a module's function does stands in its row. Code that names one would know it a second time.
import { buildSync } from 'esbuild';
import { join } from 'node:path';

const contents = "export * from './functions'; export * from './modules';";
const resolveDir = join(import.meta.dirname, '../../server/src/reference');
const [bundle] = buildSync({ stdin: { contents, resolveDir }, bundle: true, format: 'esm', write: false }).outputFiles;
const { FUNCTIONS, MODULES } = await import(`data:text/javascript,${encodeURIComponent(bundle.text)}`);

/** The code has these words for its own ends. */
const PLAIN_WORDS = new Set(['path', 'copy', 'move', 'find', 'cp', 'mv', 'cwd', 'sha256', 'utf8']);

const rows = [...FUNCTIONS.values()].filter(({ module }) => module);
const offered = [...MODULES.values()].flatMap(({ offers = [] }) => offers);
const NAMES = new Set([
  ...rows.flatMap(({ name, shortName }) => (/[_A-Z\d]/.test(shortName) ? [name, shortName] : name)),
  ...offered,
]);

/** A sentence for the user may name a function. */
const isProse = (text) => /^[A-Z][a-z]* |[a-z] .*[.,;(]/s.test(text);

export const noFunctionNames = {
  meta: { messages: { named: '{{name}} has a row in reference/modules/. Ask what the row says.' } },
  create(context) {
    const check = (node, text) => {
      const name = text.match(/\w+(?:(?:::|-)\w+)*/g)?.find((word) => NAMES.has(word) && !PLAIN_WORDS.has(word));
      if (name) context.report({ node, messageId: 'named', data: { name } });
    };
    return {
      Literal(node) {
        const isCode = typeof node.value === 'string' && !isProse(node.value) && !node.parent.source;
        if (node.regex ?? isCode) check(node, node.regex?.pattern.replace(/\\./g, ' ') ?? node.value);
      },
      TemplateLiteral(node) {
        const text = node.quasis.map(({ value }) => value.raw).join(' ');
        if (!isProse(text)) check(node, text);
      },
    };
  },
};
