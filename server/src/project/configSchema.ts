import { DEFAULT_PERL, nameOfPerl } from '../reference/perlVersions';
import { USER_PARAMETERS, USER_RESULTS } from '../reference/userRows';
import { RULES } from '../rules/catalogue';
import { LEVELS } from '../rules/rule';
import { FUNCTION_NAME, SUB_NAME } from './configFile';

/** The schema of the levels, which the editor's setting shares with the file. */
export function levelsSchema(): object {
  const properties = [...RULES.values()].map(({ id, level, summary }): [string, object] => [
    id,
    { type: 'string', enum: LEVELS, default: level, description: summary.replaceAll('`', '') },
  ]);
  return { type: 'object', properties: Object.fromEntries(properties), additionalProperties: false };
}

function choiceOf(meanings: Record<string, { description: string }>): object {
  return { oneOf: Object.entries(meanings).map(([word, { description }]) => ({ const: word, description })) };
}

export function configSchema(): object {
  const strings = (description: string): object => ({ description, type: 'array', items: { type: 'string' } });
  const path = (description: string): object => ({ description, type: 'string', minLength: 1 });
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Perl File I/O configuration',
    // VS Code reads these two.
    allowComments: true,
    allowTrailingCommas: true,
    type: 'object',
    properties: {
      $schema: { type: 'string' },
      rules: { description: 'A level for each rule.', ...levelsSchema() },
      overrides: {
        description: 'Other levels for some files. Of several that match, the last wins.',
        type: 'array',
        items: {
          type: 'object',
          properties: {
            files: strings('The paths that it holds for, written as in .gitignore.'),
            rules: { $ref: '#/properties/rules' },
          },
          required: ['files', 'rules'],
          additionalProperties: false,
        },
      },
      extends: path('A configuration file to start from, from the folder of this file.'),
      baseline: path('The file of the findings that count as old, from the folder of this file.'),
      exclude: strings('Paths that are not checked, written as in .gitignore.'),
      autodieModules: strings('Modules that turn on autodie for the code that uses them.'),
      includePaths: strings(
        'More folders in which modules and required files are sought, from the folder of this file.',
      ),
      readDataFiles: {
        description: 'Whether to look at the files that scripts name by a constant path.',
        type: 'boolean',
        default: true,
      },
      perlVersion: {
        description: `The oldest Perl that fixes must run on. By default it is what the file or its distribution declares, or else ${nameOfPerl(DEFAULT_PERL)}.`,
        type: ['string', 'number'],
        pattern: String.raw`^v?5\.\d[\d_]*(\.\d+)?$`,
        examples: ['5.10'],
      },
      failWith: {
        description: 'The sub that a fix calls, with a message, where it would write "die".',
        type: 'string',
        pattern: SUB_NAME.source,
      },
      functions: {
        description: 'What functions do whose code is outside the project, by "name", "Module::name" or "->method".',
        type: 'object',
        propertyNames: { pattern: FUNCTION_NAME.source },
        additionalProperties: {
          type: 'object',
          properties: {
            parameters: {
              description: 'What it does with each argument, in order. An invocant does not count.',
              type: 'array',
              items: choiceOf(USER_PARAMETERS),
            },
            gives: { description: 'What its result is.', ...choiceOf(USER_RESULTS) },
            neverReturns: { description: 'Whether it always dies or exits.', type: 'boolean' },
          },
          additionalProperties: false,
        },
      },
    },
    additionalProperties: false,
  };
}
