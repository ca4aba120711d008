// Where a file lies in its project, and so where its paths may lead.
import { OWN_FOLDER, SCRIPT_FOLDER } from '../model/queries/dataFiles';
import type { UserFunctions } from '../reference/userRows';
import type { Config } from './configs';
import { childOf, isAtOrBelow, parentOf, pathBelow, resolveFrom, withSlashes, type Files } from './files';

/** Plain data, so that it can go to another thread. */
export interface ProjectPlace {
  /** Nothing for a text that is in no folder. */
  location: string | undefined;
  folder: string;
  root: string;
  includePaths: readonly string[];
  functions?: UserFunctions;
  readsData: boolean;
}

/** The folder of the nearest configuration file, else the workspace folder, else the repository, else `named`. */
export async function rootFor(
  files: Files,
  config: Config,
  folder: string,
  workspaceFolder: string | undefined,
  named = folder,
): Promise<string> {
  const known = config.folder !== undefined && isAtOrBelow(config.folder, folder) ? config.folder : workspaceFolder;
  if (known !== undefined) return known;
  for (let above: string | undefined = folder; above !== undefined; above = parentOf(above)) {
    if (await files.exists(childOf(above, '.git'))) return above;
  }
  return named;
}

/** The locations that a path may mean. `own` is the file that it stands in. */
export function locationsFor({ folder, root }: ProjectPlace, written: string, own?: string): string[] {
  const path = withSlashes(folder, written);
  const marker = [SCRIPT_FOLDER, OWN_FOLDER].find((it) => path.startsWith(it));
  const base = marker === OWN_FOLDER && own ? parentOf(own) : folder;
  const rest = path.slice(marker?.length ?? 0);
  if (marker && /^[^/]/.test(rest)) return [];
  const found = marker ? [base && resolveFrom(base, `.${rest}`)] : [resolveFrom(folder, path), resolveFrom(root, path)];
  return [...new Set(found)].filter((it) => it !== undefined);
}

/** Where modules and bare names are sought, after the folders that the code itself adds. */
export function usualFolders(
  { location, folder, root, includePaths }: ProjectPlace,
  packages: readonly string[],
): string[] {
  const folders = [...includePaths.flatMap((path) => resolveFrom(root, path) ?? []), folder];
  for (
    let above: string | undefined = folder;
    above && (above === root || pathBelow(root, above));
    above = parentOf(above)
  ) {
    folders.push(childOf(above, 'lib'));
  }
  // `A::B` in `x/A/B.pm` has its fellows in `x`.
  const tops = packages.flatMap((name) => {
    const path = `/${name.replaceAll('::', '/')}.pm`;
    return location?.endsWith(path) ? location.slice(0, -path.length) : [];
  });
  return [...new Set([...folders, ...tops, root])];
}
