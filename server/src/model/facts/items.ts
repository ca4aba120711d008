import { exported } from './export';
import { keep, type Fact } from './fact';
import { join } from './join';
import { mattersApartFrom, type Value } from './value';

/** The items of a short list, one by one. */
export const items: Fact<readonly Value[]> = {
  join: (a, b) => (a.length === b.length ? a.map((item, i) => join(item, b[i] ?? item)) : undefined),
  returned: (values, _result, each) => values.map((value) => each(value)),
  shared: keep,
  exported: (values, exporter) => values.map((value) => exported(value, exporter)),
  matters: (values, idle) => values.some((it) => mattersApartFrom(it, idle)),
};
