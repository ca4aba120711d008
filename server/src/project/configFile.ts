// The format of the configuration file: reading it, and changing it.
import {
  findNodeAtLocation,
  getNodeValue,
  modify,
  parseTree,
  printParseErrorCode,
  type Node,
  type ParseError,
} from 'jsonc-parser';
import { nearest } from '../common/spelling';
import { readPerlVersion } from '../reference/perlVersions';
import {
  MODES_OF_USE,
  USER_PARAMETERS,
  USER_RESULTS,
  type UserFunction,
  type UserFunctions,
} from '../reference/userRows';
import { RULES } from '../rules/catalogue';
import { applyEdits } from '../rules/editing/edits';
import { brief, LEVELS, type Edit, type Level } from '../rules/rule';
import { BUILTINS } from '../syntax/keywords';
import type { Span } from '../syntax/tree';

export const CONFIG_NAME = 'perl-file-io.json';

export type Levels = Record<string, Level>;

export interface Override {
  files: string[];
  rules: Levels;
}

/** The path of another file, with the place where it is written. */
export interface Reference {
  path: string;
  at: Span;
}

export interface ConfigValues {
  rules: Levels;
  overrides: Override[];
  extends?: Reference;
  baseline?: Reference;
  exclude: string[];
  autodieModules: string[];
  includePaths: string[];
  readDataFiles?: boolean;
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
  'overrides',
  'extends',
  'baseline',
  'exclude',
  'autodieModules',
  'includePaths',
  'readDataFiles',
  'perlVersion',
  'failWith',
  'functions',
  '$schema',
];
export const SUB_NAME = /^[A-Za-z_]\w*(?:::\w+)*$/;

export const FUNCTION_NAME = /^(?:->[A-Za-z_]\w*|[A-Za-z_]\w*(?:::\w+)*)$/;

/** Gives what is valid in a configuration, and a problem for each thing that is not. */
export function readConfig(text: string): { values: ConfigValues; problems: ConfigProblem[] } {
  const values: ConfigValues = { rules: {}, overrides: [], exclude: [], autodieModules: [], includePaths: [] };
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
  const readLevels = (node: Node): Levels => {
    const levels: Levels = {};
    for (const [id, level] of propertiesOf(node, '"rules"')) {
      const isValid =
        isOneOf(id, 'a rule', [...RULES.keys()]) && isOneOf(level, `a level for "${String(id.value)}"`, LEVELS);
      if (isValid) levels[String(id.value)] = level.value as Level;
    }
    return levels;
  };
  const readStrings = (name: string, node: Node): string[] => {
    const items = node.type === 'array' ? (node.children ?? []) : undefined;
    const fault = items ? items.find(({ type }) => type !== 'string') : node;
    if (fault) report(fault, `"${name}" must be a list of strings, in brackets.`);
    return items?.flatMap((item) => (item.type === 'string' ? [String(item.value)] : [])) ?? [];
  };
  const readOverride = (node: Node): Override[] => {
    const { length } = problems;
    let files: string[] | undefined;
    let rules: Levels | undefined;
    for (const [key, value] of propertiesOf(node, 'An override')) {
      if (!isOneOf(key, 'a key of an override', ['files', 'rules'])) continue;
      if (key.value === 'files') files = readStrings('files', value);
      else rules = readLevels(value);
    }
    if (files && rules) return [{ files, rules }];
    if (problems.length === length) report(node, 'An override needs both "files" and "rules".');
    return [];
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
    if (name === 'rules') Object.assign(values.rules, readLevels(value));
    else if (name === 'overrides') {
      if (value.type === 'array') values.overrides = value.children?.flatMap(readOverride) ?? [];
      else report(value, '"overrides" must be a list, in brackets.');
    } else if (name === 'extends' || name === 'baseline') {
      const at = { start: value.offset, end: value.offset + value.length };
      if (value.type === 'string' && value.value !== '') values[name] = { path: String(value.value), at };
      else report(value, `"${name}" must be the path of a file.`);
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
      values[name] = readStrings(name, value);
    }
  }
  return { values, problems };
}

/**
 * The edits that turn a rule off, in the file's overrides too. They keep comments and layout. There are none if the
 * text is too broken for that.
 */
export function turnOff(text: string, ruleId: string): Edit[] | undefined {
  if (readConfig(text).problems.some(({ message }) => /JSON|braces/.test(message))) return undefined;
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: !indent.includes('\t'), tabSize: indent.length, insertFinalNewline: true };
  const root = parseTree(text, [], { allowTrailingComma: true });
  const overrides = (root && findNodeAtLocation(root, ['overrides'])?.children) ?? [];
  const levels = overrides.flatMap((it) => findNodeAtLocation(it, ['rules', ruleId]) ?? []);
  const lowered = applyEdits(
    text,
    levels.map(({ offset, length }) => ({ start: offset, end: offset + length, text: '"off"' })),
  );
  const edits = modify(lowered, ['rules', ruleId], 'off', { formattingOptions }).map(({ offset, length, content }) => ({
    start: offset,
    end: offset + length,
    text: content,
  }));
  return lowered === text ? edits : [{ start: 0, end: text.length, text: applyEdits(lowered, edits) }];
}
