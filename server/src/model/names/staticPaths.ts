// Paths that can be told from the text alone, before anything runs.
import { templateOf } from '../../syntax/template';
import type { Expression, Variable, Word } from '../../syntax/tree';
import { flatten, unwrap } from '../../syntax/walk';
import { Names } from './names';
import { assignedValue, soleModification } from './references';

/** Stands for the folder of the script that is run, at the start of a path. */
export const SCRIPT_FOLDER = '\0script\0';
/** The same for the folder of the file that the code is in. */
export const OWN_FOLDER = '\0own\0';

const MAX_STEPS = 60;
const MAX_LENGTH = 1000;
const JOINS = /^(?:File::Spec::(?:Functions::)?)?cat(?:file|dir)$/;
const KEEPS = /^(?:Cwd::|File::Spec::(?:Functions::)?)?(?:abs_path|realpath|rel2abs|canonpath)$/;

export function staticPath(names: Names, expression: Expression): string | undefined {
  let steps = 0;
  const joined = (parts: readonly (string | Expression)[], between: string): string | undefined => {
    const texts = parts.map((part) => (typeof part === 'string' ? part : textOf(part)));
    const text = texts.includes(undefined) ? undefined : texts.join(between);
    return text !== undefined && text.length <= MAX_LENGTH ? text : undefined;
  };

  function textOf(outer: Expression): string | undefined {
    const node = unwrap(outer);
    if (steps++ > MAX_STEPS) return undefined;
    switch (node.kind) {
      case 'string':
        return joined(templateOf(node), '');
      case 'binary':
        return node.operator === '.' ? joined(node.operands, '') : undefined;
      case 'variable':
        return ofVariable(node);
      case 'word':
        return ofWord(node);
      case 'call':
        return node.name === '__FILE__' ? `${OWN_FOLDER}/file` : ofFunction(node.name, node.args);
      case 'method':
        return node.invocant.kind === 'word' ? ofFunction(`${node.invocant.name}::${node.name}`, node.args) : undefined;
      default:
        return undefined;
    }
  }

  function ofVariable(node: Variable): string | undefined {
    const symbol = names.symbols.of(node);
    if (symbol.name === '$0') return `${SCRIPT_FOLDER}/script`;
    if (
      !symbol.declaration &&
      /^\$(?:FindBin::)?(?:Real)?(?:Bin|Dir)$/.test(symbol.name) &&
      names.modules.has('FindBin')
    )
      return SCRIPT_FOLDER;
    const only = node.sigil === '$' ? soleModification(symbol) : undefined;
    const value = only && assignedValue(only);
    const isPlain = value?.parent?.kind === 'assignment' && value.parent.operator === '=';
    return isPlain ? textOf(value as Expression) : undefined;
  }

  function ofWord({ name, start }: Word): string | undefined {
    const definition = names.constants.get(names.qualify(name, start));
    return definition && textOf(definition);
  }

  function ofFunction(name: string, args: Expression[]): string | undefined {
    if (JOINS.test(name)) return joined(flatten(args), '/');
    const [only, other] = args;
    if (!only || other) return undefined;
    if (KEEPS.test(name)) return textOf(only);
    const path = /^(?:File::Basename::)?dirname$/.test(name) ? textOf(only) : undefined;
    return path && (/\/[^/.][^/]*$/.test(path) ? path.replace(/\/[^/]*$/, '') : `${path}/..`);
  }

  const path = textOf(expression);
  return path?.replace(/\0(?:script|own)\0/, '').includes('\0') ? undefined : path;
}
