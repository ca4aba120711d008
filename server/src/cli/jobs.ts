import { join } from 'node:path';
import { cached } from '../common/collections';
import { disk, locationOf, statOf } from '../disk/disk';
import { realPathOf, recoverPath } from '../disk/paths';
import { Lines } from '../features/lines';
import type { Settings } from '../features/settings';
import { Configs } from '../project/configs';
import { findPerlFiles } from '../project/discovery';
import { parentOf, pathBelow } from '../project/files';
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
  { config: chosen, exclude, ...choice }: JobOptions,
  input?: Uint8Array,
): Promise<Job[]> {
  const configs = new Configs(disk);
  const jobs = new Map<string, Job>();
  const roots = new Map<string, Promise<string>>();
  const add = async (file: string, location: string, named?: string, problem?: string): Promise<void> => {
    const folder = parentOf(location) ?? location;
    const config = await configs.inFolder(folder);
    if (config.excludes(location)) {
      complain(`${file} is excluded by ${config.location ?? ''}`);
      return;
    }
    const stats = input ? undefined : statOf(location);
    const real = stats?.isFile() ? locationOf(realPathOf(location)) : location;
    const settings = { ...config.settings, ...choice };
    const root = await cached(roots, `${folder}\0${named ?? ''}`, () =>
      rootFor(disk, config, folder, undefined, named),
    );
    const place = {
      location,
      folder,
      root,
      includePaths: config.includePaths,
      functions: config.settings.functions,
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
        size: stats?.size ?? 0,
        problem,
        bytes: input,
      });
    }
  };
  const expand = (path: string): Promise<string[]> =>
    expandWildcards(disk, locationOf('.'), path, process.platform === 'win32');
  const named = input ? paths : (await Promise.all(paths.map(recoverPath).map(expand))).flat();
  for (const path of named) {
    const root = locationOf(path);
    if (input ?? !statOf(path)?.isDirectory()) await add(path, root);
    else {
      const project = await rootFor(disk, await configs.inFolder(root), root, undefined);
      for await (const { location, problem } of findPerlFiles(disk, configs, root, { project })) {
        await add(join(path, pathBelow(root, location) ?? ''), location, root, problem);
      }
    }
  }
  await rejectMistakes(configs);
  return [...jobs.values()];
}

async function rejectMistakes(configs: Configs): Promise<void> {
  const faulty = (await configs.loaded()).filter(({ problems }) => problems.length > 0);
  for (const { location = '', text, problems } of faulty) {
    const lines = new Lines(text);
    for (const { at, message } of problems) complain(`${location}:${String(lines.numberAt(at.start) + 1)}: ${message}`);
  }
  if (faulty.length > 0) throw new UsageError('nothing was checked, since the configuration has a mistake');
}
