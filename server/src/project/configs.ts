import { DEFAULT_SETTINGS, type Settings } from '../features/settings';
import type { Span } from '../syntax/tree';
import { chainFrom, type Layer } from './configChain';
import { CONFIG_NAME, type ConfigProblem, type ConfigValues } from './configFile';
import { decode } from './encoding';
import { childOf, forgetBelow, isAtOrBelow, parentOf, reasonOf, resolveFrom, type Files } from './files';
import { matcherOf, type Matcher } from './patterns';

export interface Config {
  /** Nothing where no folder has a configuration file. */
  location: string | undefined;
  /** The top of its project. */
  folder: string | undefined;
  text: string;
  problems: ConfigProblem[];
  includePaths: string[];
  readDataFiles: boolean;
  /** `at` is where the text names it, or the file that does. */
  baseline?: { location: string; at: Span };
  settingsFor: (location: string | undefined) => Settings;
  excludes: Matcher;
}

export const NO_CONFIG: Config = {
  location: undefined,
  folder: undefined,
  text: '',
  problems: [],
  includePaths: [],
  readDataFiles: true,
  settingsFor: () => DEFAULT_SETTINGS,
  excludes: () => false,
};

const folderOf = (location: string): string => parentOf(location) ?? location;

/** A file above a project speaks of its own folder. One that lies elsewhere is written for the project that uses it. */
const baseOf = (location: string, project: string): string =>
  isAtOrBelow(folderOf(location), project) ? folderOf(location) : project;

/** What a file and those that it extends come to. Each has the last word over the one that it extends. */
function merge(layers: Layer[], folder: string): Omit<Config, 'location' | 'folder' | 'text' | 'problems'> {
  const inOrder = layers.toReversed().map(({ location, values }) => ({ ...values, base: baseOf(location, folder) }));
  const last = <Key extends keyof ConfigValues>(key: Key): ConfigValues[Key] | undefined =>
    layers.find(({ values }) => values[key] !== undefined)?.values[key];
  const levels = inOrder.flatMap(({ rules, overrides, base }) => [
    { rules, matches: undefined },
    ...overrides.map((it) => ({ rules: it.rules, matches: matcherOf(base, it.files) })),
  ]);
  const settings = {
    autodieModules: inOrder.flatMap((it) => it.autodieModules),
    perlVersion: last('perlVersion'),
    failWith: last('failWith'),
    functions: last('functions') && Object.fromEntries(inOrder.flatMap((it) => Object.entries(it.functions ?? {}))),
  };
  const excluders = [...new Set(inOrder.map(({ base }) => base))].map((base) =>
    matcherOf(
      base,
      inOrder.flatMap((it) => (it.base === base ? it.exclude : [])),
    ),
  );
  const [baseline] = layers.flatMap(({ location: from, values: { baseline: named }, via }) =>
    named ? { location: resolveFrom(folderOf(from), named.path) ?? named.path, at: via ?? named.at } : [],
  );
  return {
    baseline,
    includePaths: inOrder
      .toReversed()
      .flatMap(({ base, includePaths }) =>
        includePaths.flatMap((it) => (base === folder ? it : (resolveFrom(base, it) ?? []))),
      ),
    readDataFiles: last('readDataFiles') ?? true,
    excludes: (location, isFolder) => excluders.some((it) => it(location, isFolder)),
    settingsFor(location) {
      const fitting = levels.filter(({ matches }) => !matches || (location !== undefined && matches(location)));
      return { ...settings, levels: Object.fromEntries(fitting.flatMap(({ rules }) => Object.entries(rules))) };
    },
  };
}

/** Finds the configuration of a folder: the nearest one in or above it. Each file is read once. */
export class Configs {
  private readonly byFolder = new Map<string, Promise<Config>>();

  constructor(
    private readonly files: Files,
    /** The text of a file that is open in an editor. */
    private readonly unsavedText: (location: string) => string | undefined = () => undefined,
    /** Told of each file that a configuration extends, whether or not it is there. */
    private readonly noteExtended: (location: string) => void = () => undefined,
  ) {}

  inFolder(folder: string | undefined): Promise<Config> {
    if (folder === undefined) return Promise.resolve(NO_CONFIG);
    const config = this.byFolder.get(folder) ?? this.search(folder);
    this.byFolder.set(folder, config);
    return config;
  }

  /** For a folder that was made or deleted, perhaps with a configuration in it. */
  forget(location: string): void {
    forgetBelow(this.byFolder, location);
  }

  /** The configuration files that were asked for so far. */
  async loaded(): Promise<Config[]> {
    return [...new Set(await Promise.all(this.byFolder.values()))].filter((config) => config !== NO_CONFIG);
  }

  private async search(folder: string): Promise<Config> {
    const location = childOf(folder, CONFIG_NAME);
    // An editor can keep a file open long after it is deleted.
    return (await this.files.exists(location)) ? this.at(location, folder) : this.inFolder(parentOf(folder));
  }

  /** The configuration in a file, for use in some folder. */
  async at(location: string, usedIn: string): Promise<Config> {
    const folder = baseOf(location, usedIn);
    const textOf = async (it: string): Promise<string> =>
      this.unsavedText(it) ?? decode(await this.files.read(it)).text;
    try {
      const text = await textOf(location);
      const { layers, problems } = await chainFrom(location, text, (extended) => {
        this.noteExtended(extended);
        return textOf(extended);
      });
      return { location, folder, text, problems, ...merge(layers, folder) };
    } catch (error) {
      const problem = { at: { start: 0, end: 0 }, message: `This file cannot be read: ${reasonOf(error)}.` };
      return { ...NO_CONFIG, location, folder, problems: [problem] };
    }
  }
}
