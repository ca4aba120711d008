// After an edit: which units must be analysed again because of what their names now mean.
import { areSame } from '../../common/collections';
import type { Names } from './names';

/** All that a unit can learn from declarations elsewhere in the file. */
function declarationsOf(names: Names): unknown[] {
  return [
    names.loadsOtherFiles,
    ...names.gotos,
    names.standardLayers,
    ...names.regions.map(({ packageName, fatal, hasDefaultLayers, defaultsToText }) =>
      [packageName, hasDefaultLayers, defaultsToText, ...fatal].join(),
    ),
    [...names.modules, ...names.fatalEverywhere].join(),
    [...names.importedFrom].join(),
    [...names.subs].map(([name, { sub }]) => (sub?.body ? name : `${name};`)).join(),
    ...[...names.constants].flat(),
  ];
}

export function restampChanged(names: Names, earlier: Names | undefined): void {
  const exposed = names.symbols.finish();
  if (!earlier) return;
  const isAllStale = !areSame(declarationsOf(names), declarationsOf(earlier));
  for (const unit of names.units.values()) {
    if (isAllStale || (!unit.sub && !areSame(names.statements, earlier.statements))) unit.stamp = {};
  }
  for (const { references } of exposed) for (const node of references) names.unitAround(node).stamp = {};
}
