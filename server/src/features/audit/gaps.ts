// The code that an audit cannot follow, so that what it does not list can be trusted.
import type { Model } from '../../model/model';
import { hasModeInPath } from '../../model/queries/calls';
import { isMostlyNotPerl } from '../../model/queries/language';
import { loadAt, unreadLoads } from '../../model/queries/linking';
import { stringEvals } from '../../model/queries/unseenCode';
import { label, piecesOf, untrusted } from '../../model/queries/values';
import { soundsLike } from '../../reference/guesses';
import { brief } from '../../rules/rule';
import type { Node } from '../../syntax/tree';
import { literalText } from '../../syntax/walk';
import type { PerlDocument } from '../document';
import type { Gap } from './report';
import { unknownCalls } from './unknownCalls';

export interface Found extends Omit<Gap, 'line'> {
  at: Pick<Node, 'start'>;
}

export function gapsIn({ model, lines }: PerlDocument): Gap[] {
  if (isMostlyNotPerl(model)) return [{ line: 1, reason: 'Most of this file does not parse as Perl.' }];
  const found: Found[] = [
    ...model.tree.unparsed.map((at) => ({ at, reason: 'This statement does not parse.' })),
    ...stringEvals(model).flatMap((at) => (onlyLoadsModule(at) ? [] : { at, reason: 'A string is run as code.' })),
    ...ofLoads(model),
    ...ofLibraries(model),
    ...ofOpens(model),
    ...unknownCalls(model),
  ];
  const gaps = found
    .sort((a, b) => a.at.start - b.at.start)
    .map(({ at, ...gap }) => ({ line: lines.numberAt(at.start) + 1, ...gap }));
  return [...new Map(gaps.map((it) => [JSON.stringify(it), it])).values()];
}

function onlyLoadsModule(node: Node): boolean {
  const text = node.kind === 'call' ? literalText(node.args[0]) : undefined;
  return /^(?:use|require) [\w:]+(?: [\d.]+)?(?: ?\( ?\))?(?: ?; ?1)? ?;?$/.test(
    text?.trim().replace(/\s+/g, ' ') ?? '',
  );
}

function ofLoads(model: Model): Found[] {
  const unread = new Set(unreadLoads(model).map(({ path }) => path));
  return model.names.loads.flatMap((at) => {
    const load = loadAt(model.names, at);
    const isUnread = load && load.module === undefined && (load.path === undefined || unread.has(load.path));
    return isUnread ? { at, reason: `${brief(model.source(at), 60)} runs a file that was not read.` } : [];
  });
}

/** A library's summaries tell only what it does with the paths that it is given. */
function ofLibraries({ names, projectContext }: Model): Found[] {
  return projectContext.linked.libraries.flatMap(({ location, hasFileWork }): Found[] => {
    if (!hasFileWork) return [];
    const name = location.slice(location.lastIndexOf('/') + 1);
    const at =
      names.uses.find(({ module }) => location.endsWith(`/${module.replaceAll('::', '/')}.pm`)) ??
      names.loads.find((it) => loadAt(names, it)?.path?.endsWith(name));
    return [
      { at: at ?? { start: 0 }, reason: `${name} may work on paths of its own. Audit it too.`, library: location },
    ];
  });
}

function ofOpens(model: Model): Found[] {
  return model.calls.flatMap((call) => {
    const { opening } = call;
    if (!opening?.target || opening.mode || opening.kind !== 'file' || !hasModeInPath(call)) return [];
    const pieces = piecesOf(opening.target);
    const mayHoldMode = [pieces[0], pieces.at(-1)].some(
      (it) => it?.get(untrusted) ?? soundsLike(it?.get(label)?.text, 'mode'),
    );
    return mayHoldMode ? { at: call.node, reason: 'The value of this open may hold a mode or a command.' } : [];
  });
}
