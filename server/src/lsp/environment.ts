// What the configuration and the editor's settings come to, for one document.
import type { Settings } from '../features/settings';
import type { Baseline } from '../project/baseline';
import type { Config } from '../project/configs';
import type { ProjectPlace } from '../project/place';
import { LEVELS, type Level } from '../rules/rule';

export interface Environment {
  config: Config;
  settings: Settings;
  baseline: Baseline | undefined;
  inlayHints: boolean;
  snippets: boolean;
  /** Nothing for a document that belongs to no folder. */
  place: ProjectPlace | undefined;
}

export function environmentFrom(
  { config, baseline }: Pick<Environment, 'config' | 'baseline'>,
  editorSettings: unknown,
  place: Pick<ProjectPlace, 'location' | 'folder' | 'root'> | undefined,
): Environment {
  const { rules, inlayHints, snippets, readDataFiles } = (editorSettings ?? {}) as Record<string, unknown>;
  const personal = Object.entries(rules ?? {}).filter(([, level]) => LEVELS.includes(level as Level));
  const shared = config.settingsFor(place?.location);
  const levels = { ...(Object.fromEntries(personal) as Settings['levels']), ...shared.levels };
  return {
    config,
    baseline,
    settings: { ...shared, levels },
    inlayHints: inlayHints !== false,
    snippets: snippets !== false,
    place: place && {
      ...place,
      includePaths: config.includePaths,
      functions: shared.functions,
      readsData: config.readDataFiles && readDataFiles !== false,
    },
  };
}
