import type { Opening } from '../../model/queries/calls';
import { isClosedAt, openingAt, openingsByHolder } from '../../model/queries/handles';
import { FUNCTIONS } from '../../reference/functions';
import { VARIABLES } from '../../reference/variables';
import type { Span } from '../../syntax/tree';
import type { PerlDocument } from '../document';
import { gist, type Completion } from './item';

const READERS = /^(?:readline|read|sysread|getc|eof)$/;
const WRITERS = /^(?:print|printf|say|syswrite|write|select)$/;

function suits(name: string, { kind, mode }: Opening): boolean {
  if ((kind === 'directory') !== (FUNCTIONS.get(name)?.parameters[0] === 'DIRHANDLE')) return false;
  return !mode || (READERS.test(name) ? mode.reads : WRITERS.test(name) ? mode.writes : true);
}

/** The handles that are open at a place, and that a function can use. */
export function completeHandle({ model, lines }: PerlDocument, span: Span, name: string): Completion[] {
  if (name.includes('open')) return [];
  const own = [...openingsByHolder(model).keys()].flatMap((holder): Completion[] => {
    const { scope } = holder;
    if (scope && (span.start < scope.start || span.start > scope.end)) return [];
    const opening = openingAt(model, holder, span.start);
    const isVisible = model.names.visible(holder.name, span.start) === holder && !holder.name.startsWith('*STD');
    if (!opening || !isVisible || !suits(name, opening) || isClosedAt(model, opening, span.start)) return [];
    const label = holder.name.replace('*', '');
    const purpose = opening.mode ? ` for ${opening.mode.purpose}` : '';
    const detail = `Opened on line ${String(lines.numberAt(opening.node.start) + 1)}${purpose}`;
    return [{ label, kind: 'handle', span, text: label, detail }];
  });
  const standard = [
    ...(READERS.test(name) || name === 'binmode' ? ['STDIN'] : []),
    ...(WRITERS.test(name) || name === 'binmode' ? ['STDOUT', 'STDERR'] : []),
  ].map((label): Completion => {
    return { label, kind: 'handle', span, text: label, detail: gist(VARIABLES.get(label)?.summary ?? '') };
  });
  return [...own.reverse(), ...standard];
}
