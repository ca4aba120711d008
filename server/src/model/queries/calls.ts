// What can be asked of one call.
import type { IoCall, Opening } from '../facts/ioCall';
import { piecesOf, type Value } from '../facts/value';

export { argumentFor, does, hasModeInPath, meaningOfKey, optionFor, removes } from '../facts/ioCall';
export type { Argument, HandleUse, IoCall, KeptName, LineHarm, LineUse, Opening, PathUse } from '../facts/ioCall';
export { constantCalled, looseRowOf, methodRowOf, rowOf } from '../names/rows';

/** The opens that a call's handle may come from, if it surely comes from one of them. */
export function openingsOf(call: IoCall): readonly Opening[] {
  const state = call.handle?.state;
  return state && !state.isUncertain ? state.openings : [];
}

/** The first of the opens behind a call's handle, if all of them pass a test. */
export function openedAs(call: IoCall, test: (opening: Opening) => boolean | undefined): Opening | undefined {
  const openings = openingsOf(call);
  return openings.every(test) ? openings[0] : undefined;
}

/** Whether the handle of a call is open on every path that leads to it. */
export function isSurelyOpen(call: IoCall): boolean {
  return openingsOf(call).length > 0 && !call.handle?.state?.mayBeClosed;
}

/** A value as text, with a zero byte for each piece that is not known. */
export function sketchOf(value: Value | undefined): string {
  return value
    ? piecesOf(value)
        .map(({ text }) => text ?? '\0')
        .join('')
    : '';
}
