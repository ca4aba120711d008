// The rows that a configuration gives for functions whose code is not in the project.
import { memoize } from '../common/collections';
import type { Parameter } from './parameters';
import type { Behaviour, Row } from './row';

interface Meaning extends Behaviour {
  description: string;
}

/** What a function can do with one argument. */
export const USER_PARAMETERS = {
  command: { parameter: 'COMMAND', does: 'run', description: 'It runs this in a shell.' },
  read: { parameter: 'INPUT', does: 'read', description: 'It opens this path for reading.' },
  write: { parameter: 'OUTPUT', does: 'write', description: 'It opens this path for writing, and so empties it.' },
  append: { parameter: 'OUTPUT', does: 'append', description: 'It opens this path for appending.' },
  delete: { parameter: 'PATH', does: 'delete', description: 'It deletes the file at this path.' },
  other: { parameter: 'VALUE', does: undefined, description: 'Anything else.' },
} satisfies Record<string, Meaning & { parameter: Parameter }>;

export const USER_RESULTS = {
  input: { gives: 'request', description: 'A value from outside the program.' },
  clean: { gives: 'word', description: 'A value that is safe in a command, a glob or a path.' },
  line: { gives: 'line', description: 'A line from outside, with its newline.' },
  handle: { description: 'The handle of the path that it opens.' },
} satisfies Record<string, Meaning>;

/** An entry of `functions`, once it is known to be valid. */
export interface UserFunction {
  parameters?: (keyof typeof USER_PARAMETERS)[];
  gives?: keyof typeof USER_RESULTS;
  neverReturns?: boolean;
}

export type UserFunctions = Readonly<Record<string, UserFunction>>;

export const MODES_OF_USE: Partial<Record<keyof typeof USER_PARAMETERS, string>> = {
  read: '<',
  write: '>',
  append: '>>',
};

function rowOf(name: string, { parameters = [], gives, neverReturns }: UserFunction): Row {
  const uses = parameters.map((it) => USER_PARAMETERS[it]);
  const actions = new Set(uses.flatMap(({ does }) => does ?? []));
  const mode = gives === 'handle' ? parameters.map((it) => MODES_OF_USE[it]).find(Boolean) : undefined;
  const result: Meaning | undefined = gives && USER_RESULTS[gives];
  return {
    // No builtin has such a name.
    name: name.includes('::') ? name : `main::${name.replace('->', '')}`,
    parameters: uses.map(({ parameter }) => (mode && parameter !== 'VALUE' ? 'PATH' : parameter)),
    does: mode ? undefined : actions.has('run') ? 'run' : actions.size > 1 ? 'convert' : [...actions][0],
    opens: mode ? { mode } : undefined,
    gives: result?.gives,
    stops: neverReturns ? 'dies' : undefined,
    runsCode: true,
  };
}

/** By the name as it is written: `Module::name`, `name`, or `->name` for a method of any object. */
export const userRows = memoize(
  (functions: UserFunctions): ReadonlyMap<string, Row> =>
    new Map(Object.entries(functions).map(([name, it]) => [name, rowOf(name, it)])),
);

export const shortNamesOf = (functions: UserFunctions = {}): string[] =>
  Object.keys(functions).map((name) => name.replace(/.*[:>]/, ''));
