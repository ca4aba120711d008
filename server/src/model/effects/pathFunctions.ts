// The functions that work on the text of a path and touch no file.
import { tableOf } from '../../common/collections';
import type { Expression } from '../../syntax/tree';
import { concatenate } from '../facts/concatenate';
import { derived, listOf } from '../facts/derive';
import { directory } from '../facts/directory';
import { lineEnd } from '../facts/lineEnd';
import { withoutDots } from '../facts/listing';
import { objectClass } from '../facts/objectClass';
import { origin } from '../facts/origin';
import { TEMPORARY_FOLDER, inTemporaryFolder } from '../facts/temporaryName';
import { constant, isWord, unknown, type Value } from '../facts/value';
import { isWorkingDirectory, workingDirectory } from '../facts/workingDirectory';
import type { Flow } from './flow';
import { listFrom } from './lists';

export function joinPath(names: readonly Value[]): Value {
  if (names.some((name) => name.isList)) return unknown().set(origin, origin.concatenation?.(names));
  return concatenate(names.flatMap((name, i) => (i === 0 ? [name] : [constant('/'), name])));
}

export function pathObject(value: Value): Value {
  return value.with(objectClass, 'Path::Tiny');
}

/** The same file, or its last part, under another name. */
function renamed([path = unknown(), ...rest]: readonly Value[]): Value {
  return derived(path).set(lineEnd, rest.length === 0 ? path.get(lineEnd) : undefined);
}

const here = (node: Expression): Value => unknown({ key: '\0cwd\0' }).set(directory, node).set(workingDirectory, true);

const MAKES_ABSOLUTE = /^(?:Cwd::(?:abs_path|realpath)|File::Spec::rel2abs)$/;

type Effect = (values: readonly Value[], node: Expression, list: () => Value) => Value;

const ROWS: [names: string, Effect][] = [
  ['File::Spec::catfile File::Spec::catdir File::Spec::join', joinPath],
  [
    'Path::Tiny::path Path::Tiny::new',
    (values) => pathObject(values[0]?.key.startsWith('~') ? derived(joinPath(values)) : joinPath(values)),
  ],
  ['File::Spec::curdir', () => constant('.')],
  ['File::Spec::updir', () => constant('..')],
  [
    'File::Spec::tmpdir',
    (_, node) => unknown({ key: TEMPORARY_FOLDER, isWord: true }).set(directory, node).set(inTemporaryFolder, node),
  ],
  ['File::Spec::no_upwards', (_values, _node, list) => withoutDots(listOf(list()))],
  ['File::Spec::rel2abs File::Spec::canonpath File::Spec::abs2rel', renamed],
  ['File::Basename::basename', (values) => renamed(values).copy({ isWord: isWord(values[0] ?? unknown()) })],
  [
    'File::Basename::dirname',
    ([path = unknown()], node) =>
      derived(path)
        .copy({ isWord: isWord(path) })
        .set(workingDirectory, undefined)
        .set(directory, node),
  ],
  ['Cwd::getcwd Cwd::cwd POSIX::getcwd POSIX::cwd Path::Tiny::cwd', (_, node) => here(node)],
];

const EFFECTS = tableOf(ROWS);

/** It gives nothing for any other name. */
export function applyPathFunction(
  flow: Flow,
  node: Expression,
  name: string,
  args: readonly Expression[],
  values: readonly Value[],
): Value | undefined {
  if (MAKES_ABSOLUTE.test(name) && values.every(isWorkingDirectory)) return here(node);
  return EFFECTS.get(name)?.(values, node, () => listFrom(flow, args, values));
}
