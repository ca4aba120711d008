import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

// A folder imports only from those before it, and only the last three reach outside the program.
const LAYERS = ['reference', 'syntax', 'model', 'rules', 'features', 'project', 'disk', 'lsp', 'cli'];
const isCore = (layer) => LAYERS.indexOf(layer) < LAYERS.indexOf('disk');

const layerRules = LAYERS.map((layer, i) => {
  const later = LAYERS.slice(i + 1).join('|');
  const patterns = [
    ...(later
      ? [{ regex: `^(\\.\\./)+(${later})/`, message: `${layer}/ imports only from the folders before it.` }]
      : []),
    ...(isCore(layer) ? [{ regex: '^(node:|vscode)', message: 'The core does no I/O and knows no protocol.' }] : []),
  ];
  return {
    files: [`server/src/${layer}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': ['error', ...(isCore(layer) ? ['process', 'Buffer', 'console', 'fetch'] : [])],
    },
  };
});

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
);
