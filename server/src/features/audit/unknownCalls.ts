// The calls of code that is not known, where a name or an argument suggests work on files.
import type { Model } from '../../model/model';
import { calleeOf } from '../../model/queries/callers';
import { looseRowOf, rowOf } from '../../model/queries/calls';
import { externalCodeAt, isDefinedElsewhere, staticPath } from '../../model/queries/linking';
import { nodesOf } from '../../model/queries/search';
import { isUnseenFunction } from '../../model/queries/unseenCode';
import { FUNCTIONS } from '../../reference/functions';
import { soundsLike } from '../../reference/guesses';
import { brief } from '../../rules/rule';
import type { Call, Expression, MethodCall } from '../../syntax/tree';
import { literalText } from '../../syntax/walk';
import type { Found } from './gaps';

const UNFOLLOWED_BUILTINS = new Set(['tie', 'dbmopen', 'syscall']);
const NAMES_UNFOLLOWED = new RegExp(`\\b(?:${[...UNFOLLOWED_BUILTINS].join('|')})\\b`);

/** The methods of known classes that work on a path only as a text. */
const PURE_METHODS = new Set(
  [...FUNCTIONS.values()].flatMap(({ shortName, gives, class: made }) =>
    !made && (gives === 'joined' || gives === 'baseName' || gives === 'parent') ? shortName : [],
  ),
);

export function unknownCalls(model: Model): Found[] {
  const isPath = pathTest(model);
  const calls = [
    ...callsToJudge(model).filter((it) => isUnknownFunction(model, it)),
    ...[...model.names.units.values()].flatMap(({ methods }) => methods.filter((it) => isUnknownMethod(model, it))),
  ];
  return calls.flatMap((at) => {
    const name = nameOf(at);
    const path = soundsLike(at.name, 'reporting') || soundsLike(at.name, 'error') ? undefined : at.args.find(isPath);
    if (path) return { at, reason: `${name} is given ${brief(model.source(path))}, and its code is not known.` };
    const isOnPath = at.kind === 'method' && soundsLike(at.name, 'removing') && isPath(at.invocant);
    const mayWork = isOnPath || at.name === 'syscall' || soundsLike(at.name, 'fileWork');
    return mayWork ? { at, reason: `${name} may change files or run a command, and its code is not known.` } : [];
  });
}

/** The tree is searched only for a builtin, and few files have one of these. */
function callsToJudge(model: Model): readonly Call[] {
  return NAMES_UNFOLLOWED.test(model.text)
    ? nodesOf(model, 'call')
    : model.names.namedTerms.filter((it) => it.kind === 'call');
}

function nameOf(call: Call | MethodCall): string {
  if (call.kind === 'call' || call.name === '') return call.name || 'A sub in a variable';
  return call.invocant.kind === 'word' ? `${call.invocant.name}->${call.name}` : `The method ${call.name}`;
}

const isProse = (node: Expression): boolean =>
  node.kind === 'string' && node.parts.some((it) => it.kind === 'text' && /[\s<=]/.test(it.value));

const looksLikePath = (text: string): boolean =>
  !/^\w+:\/\/|^(?:text|image|application|multipart)\//.test(text) && /\/\w|^[a-z]:\\|\w\.[a-z]\w{1,4}$/i.test(text);

function pathTest({ effects, names }: Model): (node: Expression) => boolean {
  const usedAsPath = new Set(
    effects.flatMap(({ paths }) =>
      paths.flatMap(({ node }) => (node.kind === 'variable' && node.name !== '_' ? names.symbols.of(node) : [])),
    ),
  );
  return function isPath(node): boolean {
    switch (node.kind) {
      case 'variable': {
        const known = staticPath(names, node);
        return (
          soundsLike(node.name, 'path') ||
          usedAsPath.has(names.symbols.of(node)) ||
          (known !== undefined && !/\s/.test(known) && looksLikePath(known))
        );
      }
      case 'subscript':
        return (
          soundsLike(literalText(node.index), 'path') || (node.base.kind === 'variable' && node.base.name === 'ARGV')
        );
      case 'binary':
        return node.operator === '.' && !node.operands.some(isProse) && node.operands.some(isPath);
      case 'string': {
        const sketch = node.parts.map((it) => (it.kind === 'text' ? it.value : 'x')).join('');
        return !isProse(node) && (looksLikePath(sketch) || node.parts.some((it) => it.kind !== 'text' && isPath(it)));
      }
      default:
        return 'items' in node && node.items.some(isPath);
    }
  };
}

function isUnknownFunction(model: Model, call: Call): boolean {
  if (UNFOLLOWED_BUILTINS.has(call.name) && call.prefix !== '&') return true;
  const isKnown = rowOf(model.names, call) ?? externalCodeAt(model, call) ?? isDefinedElsewhere(model, call);
  return !isKnown && isUnseenFunction(model, call);
}

function isUnknownMethod(model: Model, call: MethodCall): boolean {
  const { names } = model;
  return !(
    model.callAt(call) ??
    calleeOf(model, call) ??
    rowOf(names, call) ??
    looseRowOf(names, call.name) ??
    externalCodeAt(model, call) ??
    PURE_METHODS.has(call.name)
  );
}
