import { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { sharesTopic, topicLoopAround } from '../../model/queries/topic';
import { isLibrary } from '../../model/queries/undefinedNames';
import { isCallOf, loopAround, subAround } from '../../syntax/position';
import type { Foreach } from '../../syntax/tree';
import { findInside } from '../../syntax/walk';
import type { Repair } from '../rule';
import { insert, replace } from './edits';
import { NO_FIT, fixOf } from './repairs';

/** Turns a `for` over a handle into a `while`. */
export function toWhile(model: Model, { node }: IoCall, loop: Foreach): Repair {
  const { body, variable } = loop;
  if (variable && variable.kind !== 'declaration' && variable.kind !== 'variable') return NO_FIT;
  if (variable?.kind === 'declaration' && (variable.target.kind !== 'variable' || variable.keyword !== 'my'))
    return NO_FIT;
  // `for` gives the loop a variable of its own, which `while` does not.
  const isNested =
    subAround(loop) ?? topicLoopAround(loop) ?? loopAround(loop) ?? (sharesTopic(model) || isLibrary(model));
  const isLexical = variable?.kind === 'variable' && model.names.symbols.of(variable).declaration;
  const own =
    variable?.kind === 'variable'
      ? `${isLexical ? 'my' : 'local'} ${model.source(variable)}`
      : variable && model.source(variable);
  const target = own ?? (isNested ? 'local $_' : undefined);
  const start = body.kind === 'block' ? loop.start : body.end;
  const head = model.text.slice(start, node.start);
  const keyword = /\bfor(?:each)?\b/.exec(head);
  if (
    !keyword ||
    head.includes('#') ||
    (body.kind !== 'block' && findInside(body, (it) => isCallOf(it, 'next', 'last', 'redo')))
  )
    return NO_FIT;
  const opening = head.includes('(') ? ' (' : ' ';
  return fixOf(
    'Use while',
    replace({ start: start + keyword.index, end: node.start }, `while${opening}`),
    target ? [insert(node.start, `${target} = `)] : [],
  );
}
