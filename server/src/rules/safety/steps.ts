import { Model } from '../../model/model';
import type { Attack } from '../../model/queries/attacks';
import type { IoCall } from '../../model/queries/calls';
import { externalCodeAt } from '../../model/queries/linking';
import { wayInto, wayTo } from '../../model/queries/way';
import { anchorsOf } from '../../syntax/patterns';
import { headOf, subAround } from '../../syntax/position';
import type { Node } from '../../syntax/tree';
import { toRegExp } from '../../syntax/trials';
import { contains } from '../../syntax/walk';
import { brief, type Cause, type Report } from '../rule';

// The steps by which a value from outside gets to a call, in words.

const SOURCES = { request: 'The visitor chooses this value.', archive: 'Whoever made the archive chose these names.' };

const POINTS = {
  assigned: 'It goes into this variable.',
  returned: 'This sub returns it.',
  passed: 'It is passed to this sub.',
};

/** `use` says what the last step does with the value. */
export function stepsTo(
  model: Model,
  call: IoCall,
  source: Node,
  attack: Attack | undefined,
  use: string,
): Pick<Report, 'cause' | 'steps'> {
  const { points } = attack?.way ?? wayTo(model, source, call.node);
  const before = points.map(({ node, kind }): Cause => ({ at: headOf(node), message: POINTS[kind] }));
  if (attack?.passed) {
    const { at } = attack.passed;
    const place = before.findLastIndex(
      (it) => it.at.start < at.start && contains(subAround(at) ?? model.tree.root, it.at),
    );
    before.splice(place + 1, 0, { at: headOf(at), message: howPassed(attack) });
  }
  const calls = [call.node, ...wayInto(model, call)];
  const last = calls.at(-1) as Node;
  const external = call.form === 'inner' ? externalCodeAt(model, last)?.sinks?.[call.name] : undefined;
  const isUse = (node: Node): boolean => node === last && model.callAt(node)?.name !== '&';
  return {
    cause: {
      at: headOf(source),
      step: 'origin',
      message: attack ? SOURCES[attack.from] : 'The value comes from here.',
    },
    steps: [
      ...before,
      ...calls.map((node) => ({ at: headOf(node), message: isUse(node) ? use : POINTS.passed })),
      ...(external ? [{ at: headOf(last), external, message: use }] : []),
    ],
  };
}

/** Why the guard of an attack is none. */
export function howPassed({ passed, sent }: Attack): string {
  const screen = passed?.screen;
  if (!screen || screen.kind === 'vet') return '';
  if (screen.kind === 'rewrite') {
    const left = sent.replace(toRegExp(screen.regex, screen.flags) ?? '', () => screen.by ?? '');
    return left === sent
      ? `The substitution leaves "${sent}" as it is.`
      : `The substitution makes "${brief(left)}" of "${sent}".`;
  }
  const [hasStart, hasEnd] = anchorsOf(screen.regex);
  if (hasStart === hasEnd) return `The pattern does not keep "${sent}" out.`;
  return `The pattern looks only at the ${hasStart ? 'start' : 'end'}, so "${sent}" can stand ${hasStart ? 'after' : 'before'} that.`;
}
