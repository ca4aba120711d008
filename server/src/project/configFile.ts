// The format of the configuration file: reading it, changing it, and its schema.
import { getNodeValue, modify, parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { nearest } from '../common/spelling';
import { DEFAULT_PERL, nameOfPerl, readPerlVersion } from '../reference/perlVersions';
import {
  MODES_OF_USE,
  USER_PARAMETERS,
  USER_RESULTS,
  type UserFunction,
  type UserFunctions,
} from '../reference/userRows';
import { RULES } from '../rules/catalogue';
import { brief, LEVELS, type Edit, type Level } from '../rules/rule';
import { BUILTINS } from '../syntax/keywords';
import type { Span } from '../syntax/tree';

export const CONFIG_NAME = 'perl-file-io.json';

export interface ConfigValues {
  rules: Record<string, Level>;
  exclude: string[];
  autodieModules: string[];
  includePaths: string[];
  readDataFiles: boolean;
  perlVersion?: number;
  failWith?: string;
  functions?: UserFunctions;
}

export interface ConfigProblem {
  at: Span;
  message: string;
}

const KEYS = [
  'rules',
  'exclude',
  'autodieModules',
  'includePaths',
  'readDataFiles',
  'perlVersion',
  'failWith',
  'functions',
  '$schema',
];
const SUB_NAME = /^[A-Za-z_]\w*(?:::\w+)*$/;

const FUNCTION_NAME = /^(?:->[A-Za-z_]\w*|[A-Za-z_]\w*(?:::\w+)*)$/;

/** Gives what is valid in a configuration, and a problem for each thing that is not. */
export function readConfig(text: string): { values: ConfigValues; problems: ConfigProblem[] } {
  const values: ConfigValues = { rules: {}, exclude: [], autodieModules: [], includePaths: [], readDataFiles: true };
  const problems: ConfigProblem[] = [];
  const report = ({ offset, length }: Pick<Node, 'offset' | 'length'>, message: string): void => {
    problems.push({ at: { start: offset, end: offset + length }, message });
  };
  const isOneOf = (node: Node, what: string, valid: readonly string[]): boolean => {
    const value: unknown = getNodeValue(node);
    const word = typeof value === 'string' ? value : JSON.stringify(value);
    if (valid.includes(word)) return true;
    report(node, `"${brief(word)}" is not ${what}. Did you mean "${nearest(brief(word), valid) ?? ''}"?`);
    return false;
  };
  const propertiesOf = (node: Node, name: string): [Node, Node][] => {
    if (node.type !== 'object') report(node, `${name} must be an object, in braces.`);
    const properties = node.type === 'object' ? (node.children ?? []) : [];
    return properties.flatMap(({ children: [key, value] = [] }) => (key && value ? [[key, value]] : []));
  };
  const readFunction = (name: string, node: Node): UserFunction => {
    const described: UserFunction = {};
    let gives: Node | undefined;
    for (const [key, value] of propertiesOf(node, `"${name}"`)) {
      if (!isOneOf(key, 'a key of a function', ['parameters', 'gives', 'neverReturns'])) continue;
      if (key.value === 'neverReturns') {
        if (value.type !== 'boolean') report(value, '"neverReturns" must be true or false.');
        described.neverReturns = value.value === true;
      } else if (key.value === 'gives') {
        gives = value;
        if (isOneOf(value, 'what a function can give', Object.keys(USER_RESULTS)))
          described.gives = value.value as UserFunction['gives'];
      } else if (value.type !== 'array') report(value, '"parameters" must be a list, with a word for each argument.');
      else
        described.parameters = value.children?.map((it) =>
          isOneOf(it, 'a use of an argument', Object.keys(USER_PARAMETERS))
            ? (it.value as keyof typeof USER_PARAMETERS)
            : 'other',
        );
    }
    if (
      gives &&
      described.gives === 'handle' &&
      described.parameters
        ?.filter((it) => it !== 'other')
        .map((it) => it in MODES_OF_USE)
        .join() !== 'true'
    ) {
      report(
        gives,
        'A function that gives a handle needs one "read", "write" or "append" among its "parameters", and else only "other".',
      );
      delete described.gives;
    }
    return described;
  };

  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [error] = errors;
  if (error) {
    const fault = printParseErrorCode(error.error).replace(/(?<=.)[A-Z]/g, ' $&');
    report(error, `This is not valid JSON: ${fault.toLowerCase()}.`);
  }
  for (const [key, value] of root ? propertiesOf(root, 'The configuration') : []) {
    const name = String(key.value);
    if (!isOneOf(key, 'a key of the configuration', KEYS)) continue;
    if (name === 'rules') {
      for (const [id, level] of propertiesOf(value, '"rules"')) {
        const isValid =
          isOneOf(id, 'a rule', [...RULES.keys()]) && isOneOf(level, `a level for "${String(id.value)}"`, LEVELS);
        if (isValid) values.rules[String(id.value)] = level.value as Level;
      }
    } else if (name === 'functions') {
      const described = propertiesOf(value, '"functions"').flatMap(([sub, row]): [string, UserFunction][] => {
        const written = String(sub.value);
        if (BUILTINS.has(written))
          report(
            sub,
            `"${written}" is a builtin. For a sub or a method of that name, write "Module::${written}" or "->${written}".`,
          );
        else if (FUNCTION_NAME.test(written)) return [[written, readFunction(written, row)]];
        else
          report(sub, `"${brief(written)}" is not the name of a function. Write "name", "Module::name" or "->method".`);
        return [];
      });
      values.functions = Object.fromEntries(described);
    } else if (name === 'readDataFiles') {
      if (value.type !== 'boolean') report(value, '"readDataFiles" must be true or false.');
      values.readDataFiles = value.value === true;
    } else if (name === 'perlVersion') {
      // As a number, 5.10 would be 5.1, so it is read as it is written.
      const written =
        value.type === 'string' ? String(value.value) : text.slice(value.offset, value.offset + value.length);
      values.perlVersion = readPerlVersion(written);
      if (values.perlVersion === undefined) report(value, '"perlVersion" must be a version of Perl 5, such as "5.10".');
    } else if (name === 'failWith') {
      if (value.type === 'string' && SUB_NAME.test(String(value.value))) values.failWith = String(value.value);
      else report(value, '"failWith" must be the name of a sub, such as "bail" or "Carp::croak".');
    } else if (name === 'exclude' || name === 'autodieModules' || name === 'includePaths') {
      const items = value.type === 'array' ? (value.children ?? []) : undefined;
      const fault = items ? items.find(({ type }) => type !== 'string') : value;
      if (fault) report(fault, `"${name}" must be a list of strings, in brackets.`);
      values[name] = items?.flatMap((item) => (item.type === 'string' ? [String(item.value)] : [])) ?? [];
    }
  }
  return { values, problems };
}

/** The edits that turn a rule off, keeping comments and layout; nothing if the text is too broken for that. */
export function turnOff(text: string, ruleId: string): Edit[] | undefined {
  if (readConfig(text).problems.some(({ message }) => /JSON|braces/.test(message))) return undefined;
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: !indent.includes('\t'), tabSize: indent.length, insertFinalNewline: true };
  return modify(text, ['rules', ruleId], 'off', { formattingOptions }).map(({ offset, length, content }) => ({
    start: offset,
    end: offset + length,
    text: content,
  }));
}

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
