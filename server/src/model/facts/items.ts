import { abroad } from './abroad';
import { returned } from './derive';
import { keep, type Fact } from './fact';
import { join } from './join';
import { matters, type Value } from './value';

/** The items of a short list, one by one. */
export const items: Fact<readonly Value[]> = {
  join: (a, b) => (a.length === b.length ? a.map((item, i) => join(item, b[i] ?? item)) : undefined),
  returned: (values) => values.map(returned),
  shared: keep,
  abroad: (values, carrier) => values.map((value) => abroad(value, carrier)),
  matters: (values) => values.some(matters),
};
