// Follows `extends` from one configuration file to the others.
import { Lines } from '../features/lines';
import { brief } from '../rules/rule';
import type { Span } from '../syntax/tree';
import { readConfig, type ConfigProblem, type ConfigValues } from './configFile';
import { parentOf, reasonOf, resolveFrom } from './files';

export interface Layer {
  location: string;
  values: ConfigValues;
  /** The `extends` in the first file that leads here; nothing for that file itself. */
  via?: Span;
}

/** Links can make a cycle in which no location comes twice. */
const MAX_LAYERS = 20;

export interface Chain {
  /** The file itself comes first. */
  layers: Layer[];
  /** Those of an extended file stand at the `extends` of the first. */
  problems: ConfigProblem[];
}

export async function chainFrom(
  first: string,
  text: string,
  textOf: (location: string) => Promise<string>,
): Promise<Chain> {
  const { values, problems } = readConfig(text);
  const layers: Layer[] = [{ location: first, values }];
  const names: string[] = [];
  const via = values.extends?.at;
  for (const { location: from, values: own } of layers) {
    if (!via || !own.extends) break;
    const report = (message: string): number => problems.push({ at: via, message });
    const name = `"${brief(own.extends.path, 120)}"`;
    const subject = [...names, name].join(', which extends ');
    names.push(name);
    const location = resolveFrom(parentOf(from) ?? from, own.extends.path);
    if (layers.length >= MAX_LAYERS || layers.some((it) => it.location === location)) {
      report(`"extends" goes round in a cycle: this file extends ${subject}.`);
      break;
    }
    try {
      if (location === undefined) throw new Error('there is no such place');
      const extended = await textOf(location);
      const read = readConfig(extended);
      const lines = new Lines(extended);
      for (const { at, message } of read.problems)
        report(`In ${name}, line ${String(lines.numberAt(at.start) + 1)}: ${message}`);
      layers.push({ location, values: read.values, via });
    } catch (error) {
      report(`This file extends ${subject}, which cannot be read: ${reasonOf(error)}.`);
    }
  }
  return { layers, problems };
}
