import { dataThrough } from '../../reference/layers';
import { MODULES, isKnownModule } from '../../reference/modules';
import { constantsIn } from '../../syntax/statements';
import type { Use } from '../../syntax/tree';
import { barewordsForbiddenBy, fatalFunctionsOf, importsOf, requestsOf } from './imports';
import type { Names, Region } from './names';

/** Notes what a `use` or a `no` declares, and gives the region that starts after it, if one does. */
export function applyUse(
  names: Names,
  region: Region,
  use: Use,
  autodieModules: readonly string[],
): Region | undefined {
  const qualified = (name: string): string => names.qualify(name, use.start);
  names.uses.push(use);
  names.modules.add(use.module);
  // A class has the methods of its parents.
  for (const parent of /^(?:base|parent|Mojo::Base)$/.test(use.module) ? (requestsOf(use) ?? []) : [])
    if (parent && MODULES.has(parent) && !isKnownModule(parent)) names.modules.add(parent);
  const imports = importsOf(use);
  names.mayDefineAnything ||= imports.isOpen;
  for (const name of imports.names) names.importedFrom.set(qualified(name), use.module);
  const forbidsBarewords = barewordsForbiddenBy(use);
  if (forbidsBarewords !== undefined) return { ...region, start: use.end, forbidsBarewords };
  const isHouseModule = use.keyword === 'use' && autodieModules.includes(use.module);
  if (use.module === 'autodie' || isHouseModule) {
    const listed = fatalFunctionsOf(isHouseModule ? { ...use, args: undefined } : use);
    const fatal =
      use.keyword === 'use' ? [...region.fatal, ...listed] : [...region.fatal].filter((name) => !listed.includes(name));
    return { ...region, start: use.end, fatal: new Set(fatal) };
  } else if (use.module === 'Fatal') {
    for (const name of fatalFunctionsOf(use)) names.fatalEverywhere.add(qualified(name));
  } else if (use.module === 'open' || use.module === 'utf8::all') {
    const requests = use.module === 'open' ? (requestsOf(use) ?? []) : [':std', ':utf8'];
    const layers = requests.map((it = 'IN') => it).join(' ');
    const defaultsToText = !/\b(?:IN|OUT)\b/.test(layers) && dataThrough(layers) === 'text';
    if (/:std\b|:locale/.test(layers)) names.standardLayers = defaultsToText ? 'text' : 'unknown';
    return { ...region, start: use.end, hasDefaultLayers: true, defaultsToText };
  } else if (use.module === 'constant') {
    const constants = constantsIn(use.args);
    if (constants.length === 0) names.mayDefineAnything = names.definesAtRunTime = true;
    for (const [name, value] of constants) names.constants.set(qualified(name), value);
  }
  return undefined;
}
