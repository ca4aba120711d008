// Paths that can be told from the text alone, before anything runs.
import { templateOf } from '../../syntax/template';
import type { Call, Expression, MethodCall, Variable, Word } from '../../syntax/tree';
import { flatten, unwrap } from '../../syntax/walk';
import { Names } from './names';
import { assignedValue, soleModification } from './references';
import { rowOf } from './rows';

/** Stands for the folder of the script that is run, at the start of a path. */
export const SCRIPT_FOLDER = '\0script\0';
/** The same for the folder of the file that the code is in. */
export const OWN_FOLDER = '\0own\0';

/** Only their folders are known. */
export const SCRIPT_FILE = `${SCRIPT_FOLDER}/script`;
export const OWN_FILE = `${OWN_FOLDER}/file`;

const MAX_STEPS = 60;
const MAX_LENGTH = 1000;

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
        return node.name === '__FILE__' ? OWN_FILE : ofFunction(node);
      case 'method':
        return ofFunction(node);
      default:
        return undefined;
    }
  }

  function ofVariable(node: Variable): string | undefined {
    const symbol = names.symbols.of(node);
    if (symbol.name === '$0') return SCRIPT_FILE;
    if (
      !symbol.declaration &&
      /^\$(?:FindBin::)?(?:Real)?(?:Bin|Dir)$/.test(symbol.name) &&
      names.modules.has('FindBin')
    )
      return SCRIPT_FOLDER;
    const only = node.sigil === '$' ? soleModification(symbol) : undefined;
    const value = only && assignedValue(only);
    const isPlain = value?.parent?.kind === 'assignment' && value.parent.operator === '=';
    return isPlain ? textOf(value) : undefined;
  }

  function ofWord({ name, start }: Word): string | undefined {
    const definition = names.constants.get(names.qualify(name, start));
    return definition && textOf(definition);
  }

  function ofFunction(call: Call | MethodCall): string | undefined {
    const { args } = call;
    const gives = rowOf(names, call)?.gives;
    if (gives === 'joined' && args.length > 0) return joined(flatten(args), '/');
    const [only, other] = args;
    if (!only || other) return undefined;
    if (gives === 'absolute' || gives === 'tidied') return textOf(only);
    const path = gives === 'parent' ? textOf(only) : undefined;
    return path && (/\/[^/.][^/]*$/.test(path) ? path.replace(/\/[^/]*$/, '') : `${path}/..`);
  }

  const path = textOf(expression);
  return path?.replace(/\0(?:script|own)\0/, '').includes('\0') ? undefined : path;
}
