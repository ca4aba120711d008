import type { PerlSymbol } from '../names/symbols';
import type { Callee } from '../names/units';
import { always, keep, type Fact } from './fact';
import type { Value } from './value';

/** The variable that a reference leads to. */
export const referent: Fact<PerlSymbol> = { shared: keep };

/** What that variable held, where the reference is made as an argument of a call. */
export const referred: Fact<Value> = {};

/** The sub that a reference leads to: one of this file, or the summary of one from another. */
export const code: Fact<Callee | object> = {
  returned: keep,
  shared: keep,
  matters: always,
  exported: (callee, exporter) => exporter.code(callee),
};
