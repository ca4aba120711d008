import type { Expression } from '../../syntax/tree';
import { BOTH_DOTS, concatenate, constant, derived, isWord, listOf, unknown, type Value } from '../value';
import { evaluate, evaluateList } from './evaluate';
import type { Flow } from './flow';

export function joinPath(names: Value[]): Value {
  if (names.some((name) => name.isList)) return unknown({ outside: names.find((name) => name.outside)?.outside });
  return concatenate(names.flatMap((name, i) => (i === 0 ? [name] : [constant('/'), name])));
}

export function pathObject(value: Value): Value {
  return value.withRare({ object: 'Path::Tiny' });
}

const WORKING_DIRECTORY = /^(?:Cwd|POSIX|Path::Tiny)::(?:getcwd|cwd)$/;

export function isWorkingDirectory(value: Value): boolean {
  return value.key === WORKING_DIRECTORY_KEY || /^\.\/*$/.test(value.text ?? '');
}

const WORKING_DIRECTORY_KEY = '\0cwd\0';

/** The functions that work on the text of a path and touch no file. It gives nothing for any other name. */
export function evaluatePathFunction(
  flow: Flow,
  node: Expression,
  name: string,
  args: Expression[],
): Value | undefined {
  const values = (): Value[] => args.map((argument) => evaluate(flow, argument));
  switch (name) {
    case 'File::Spec::catfile':
    case 'File::Spec::catdir':
    case 'File::Spec::join':
      return joinPath(values());
    case 'Path::Tiny::path':
    case 'Path::Tiny::new': {
      const path = joinPath(values());
      return pathObject(path.key.startsWith('~') ? derived(path) : path);
    }
    case 'File::Spec::curdir':
      return constant('.');
    case 'File::Spec::updir':
      return constant('..');
    case 'File::Spec::tmpdir':
      return constant('/tmp').with({ directory: node });
    case 'File::Spec::no_upwards': {
      const list = listOf(evaluateList(flow, args));
      if (list.rare?.entry) list.rare.entry.excludedDots = BOTH_DOTS;
      return list;
    }
    case 'File::Spec::rel2abs':
    case 'File::Spec::canonpath':
    case 'File::Spec::abs2rel':
    case 'File::Basename::basename': {
      const [path = unknown(), ...rest] = values();
      return unknown({
        outside: path.outside,
        newline: rest.length === 0 ? path.newline : undefined,
        isWord: name.endsWith('basename') && isWord(path),
      });
    }
    case 'File::Basename::dirname': {
      const path = evaluateList(flow, args);
      return unknown({ outside: path.outside, isWord: isWord(path) });
    }
    default:
      return WORKING_DIRECTORY.test(name) ? unknown({ key: WORKING_DIRECTORY_KEY, directory: node }) : undefined;
  }
}
