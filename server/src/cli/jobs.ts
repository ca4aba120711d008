import { join } from 'node:path';
import { cached } from '../common/collections';
import { disk, locationOf, statOf } from '../disk/disk';
import { realPathOf, recoverPath } from '../disk/paths';
import { Lines } from '../features/lines';
import type { Settings } from '../features/settings';
import { Configs, type Config } from '../project/configs';
import { findPerlFiles } from '../project/discovery';
import { isAtOrBelow, parentOf, pathBelow, withSlashes } from '../project/files';
import { matcherOf } from '../project/patterns';
import { rootFor, type ProjectPlace } from '../project/place';
import { expandWildcards } from '../project/wildcards';
import { complain, UsageError } from './terminal';

/** One file to check. */
export interface Job {
  /** As the user would write it. */
  file: string;
  location: string;
  /** With all links followed. */
  realLocation: string;
  settings: Settings;
  place: ProjectPlace;
  /** The location of the one that its configuration names. */
  baseline?: string;
  size: number;
  /** Why it cannot be checked, where that is known beforehand. */
  problem?: string;
  /** Set where it does not come from the disk. */
  bytes?: Uint8Array;
}

export interface JobOptions extends Pick<Settings, 'allRules' | 'select' | 'ignore'> {
  /** The configuration file for all, in place of the nearest. */
  config?: string;
  /** More paths to leave out, from the working directory. */
  exclude?: string[];
}

/** The files that some paths stand for, each once. Throws if a configuration that applies has a mistake. */
export async function jobsFor(
  paths: string[],
  { config: chosenPath, exclude = [], ...choice }: JobOptions,
  input?: Uint8Array,
): Promise<Job[]> {
  const here = locationOf('.');
  const nearest = new Configs(disk);
  const chosen = chosenPath === undefined ? undefined : await nearest.at(locationOf(chosenPath), here);
  const configs = chosen ? { inFolder: () => Promise.resolve(chosen) } : nearest;
  // A shell completes a path with `./`, which to Git matches nothing.
  const patterns = exclude.map((it) => withSlashes(here, it).replace(/^\.\//, '/'));
  const isLeftOut = matcherOf(here, patterns);
  const jobs = new Map<string, Job>();
  const roots = new Map<string, Promise<string>>();
  const add = async (file: string, location: string, named?: string, problem?: string): Promise<void> => {
    const folder = parentOf(location) ?? location;
    const config = await configs.inFolder(folder);
    const excluder = isLeftOut(location) ? '--exclude' : config.excludes(location) ? config.location : undefined;
    if (excluder !== undefined) {
      complain(`${file} is excluded by ${excluder}`);
      return;
    }
    const stats = input ? undefined : statOf(location);
    const real = stats?.isFile() ? locationOf(realPathOf(location)) : location;
    const settings = { ...config.settingsFor(location), ...choice };
    const root = await cached(roots, `${folder}\0${named ?? ''}`, () =>
      rootFor(disk, config, folder, undefined, named),
    );
    const place = {
      location,
      folder,
      root,
      includePaths: config.includePaths,
      functions: settings.functions,
      readsData: config.readDataFiles,
    };
    // Of a file and a link to it, the file is the one to name.
    if (!jobs.has(real) || (real === location && jobs.get(real)?.location !== location)) {
      jobs.set(real, {
        file,
        location,
        realLocation: real,
        settings,
        place,
        baseline: config.baseline?.location,
        size: stats?.size ?? 0,
        problem,
        bytes: input,
      });
    }
  };
  const expand = (path: string): Promise<string[]> => expandWildcards(disk, here, path, process.platform === 'win32');
  const named = input ? paths : (await Promise.all(paths.map(recoverPath).map(expand))).flat();
  for (const path of named) {
    const root = locationOf(path);
    if (input ?? !statOf(path)?.isDirectory()) await add(path, root);
    else {
      const project = await rootFor(disk, await configs.inFolder(root), root, undefined);
      const excludes = isAtOrBelow(here, root) ? isLeftOut : matcherOf(root, patterns);
      const admits = (location: string, isFolder: boolean): boolean => !excludes(location, isFolder);
      for await (const { location, problem } of findPerlFiles(disk, configs, root, { project, admits })) {
        await add(join(path, pathBelow(root, location) ?? ''), location, root, problem);
      }
    }
  }
  rejectMistakes(chosen ? [chosen] : await nearest.loaded());
  return [...jobs.values()];
}

function rejectMistakes(configs: Config[]): void {
  const faulty = configs.filter(({ problems }) => problems.length > 0);
  for (const { location = '', text, problems } of faulty) {
    const lines = new Lines(text);
    for (const { at, message } of problems) complain(`${location}:${String(lines.numberAt(at.start) + 1)}: ${message}`);
  }
  if (faulty.length > 0) throw new UsageError('nothing was checked, since the configuration has a mistake');
}
