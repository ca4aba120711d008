import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { noSourceText } from './scripts/lint/excerpts.mjs';
import { noFunctionNames } from './scripts/lint/functionNames.mjs';

// A folder imports only from those before it, and only the last three reach outside the program.
const LAYERS = ['common', 'reference', 'syntax', 'model', 'rules', 'features', 'project', 'disk', 'lsp', 'cli'];
const isCore = (layer) => LAYERS.indexOf(layer) < LAYERS.indexOf('disk');

// The same holds inside the model, whose door is model.ts and queries/.
const MODEL_PARTS = ['names', 'facts', 'effects', 'walk', 'queries'];

function forbidding(folders, message) {
  return folders.length > 0 ? [{ regex: `^(\\.\\.?/)+(${folders.join('|')})(/|$)`, message }] : [];
}

function layerRule(layer, folder = layer, more = []) {
  const inside = MODEL_PARTS.slice(0, -1).map((part) => `model/${part}`);
  const patterns = [
    ...forbidding(
      LAYERS.slice(LAYERS.indexOf(layer) + 1).map((it) => `${it}/.*`),
      `${layer}/ imports only from the folders before it.`,
    ),
    ...forbidding(inside, 'Ask model.ts or model/queries/.'),
    ...(isCore(layer) ? [{ regex: '^(node:|vscode)', message: 'The core does no I/O and knows no protocol.' }] : []),
    ...more,
  ];
  return {
    files: [`server/src/${folder}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': ['error', ...(isCore(layer) ? ['process', 'Buffer', 'console', 'fetch'] : [])],
    },
  };
}

const layerRules = [
  ...LAYERS.map((layer) => layerRule(layer)),
  ...MODEL_PARTS.slice(0, -1).map((part, i) => {
    const later = [...MODEL_PARTS.slice(i + 1), 'model'];
    return layerRule('model', `model/${part}`, forbidding(later, `${part}/ imports only from the parts before it.`));
  }),
];

export default defineConfig(
  globalIgnores(['dist', 'out', '.vscode-test']),
  js.configs.recommended,
  { files: ['**/*.{mjs,cjs}'], languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
  },
  layerRules,
  { plugins: { own: { rules: { 'no-source-text': noSourceText, 'no-function-names': noFunctionNames } } } },
  { files: ['server/src/**'], ignores: ['server/src/reference/**'], rules: { 'own/no-function-names': 'error' } },
  {
    files: ['server/src/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'Property[key.name=/^(start|end)$/] Identifier[name=/^(Infinity|NaN)$/]',
          message: 'After one span that is no small integer, V8 boxes the offsets of every node.',
        },
      ],
    },
  },
  // An edit has to fit the layout around it.
  {
    files: ['server/src/rules/*/**'],
    ignores: ['server/src/rules/editing/**'],
    rules: { 'own/no-source-text': 'error' },
  },
);
