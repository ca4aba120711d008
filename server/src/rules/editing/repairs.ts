import { Withheld, type Edit, type Fix, type Repair } from '../rule';

// Puts a fix together, or says why there is none.

export const withheld = (reason: string): Withheld => new Withheld(reason);

/** For code that the edit has no form for, where no more can be said than that. */
export const NO_FIT = withheld('The edit does not fit the way in which this statement is written.');

export type Part = Edit | Edit[] | Withheld;

/** An unsafe fix, unless one of its parts could not be made. */
export function fixOf(title: string, ...parts: Part[]): Repair {
  return parts.find((part) => part instanceof Withheld) ?? { title, edits: (parts as (Edit | Edit[])[]).flat() };
}

function amended(repair: Repair, more: Partial<Fix>): Repair {
  return repair instanceof Withheld ? repair : { ...repair, ...more };
}

export const safely = (repair: Repair, isSafe = true): Repair => amended(repair, { isSafe });

/** Leaves a fix to the light bulb if there is a doubt. */
export function manually(repair: Repair, doubt: string | false | undefined): Repair {
  return doubt ? amended(repair, { isManual: true, isSafe: false, doubt }) : repair;
}

export const changing = (change: string, repair: Repair): Repair => amended(repair, { change });

export const fromPerl = (needsPerl: number, repair: Repair): Repair => amended(repair, { needsPerl });
