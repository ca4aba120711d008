import ignore from 'ignore';
import { DEFAULT_SETTINGS, type Settings } from '../features/settings';
import { CONFIG_NAME, readConfig, type ConfigProblem, type ConfigValues } from './configFile';
import { decode } from './encoding';
import { childOf, forgetBelow, parentOf, pathBelow, reasonOf, type Files } from './files';

export interface Config extends Pick<ConfigValues, 'includePaths' | 'readDataFiles'> {
  /** Nothing where no folder has a configuration file. */
  location: string | undefined;
  text: string;
  problems: ConfigProblem[];
  settings: Settings;
  excludes(location: string, isFolder?: boolean): boolean;
}

export const NO_CONFIG: Config = {
  location: undefined,
  text: '',
  problems: [],
  settings: DEFAULT_SETTINGS,
  includePaths: [],
  readDataFiles: true,
  excludes: () => false,
};

/** Matches locations against patterns that are written as in the `.gitignore` of a folder. */
function excludedBy(folder: string, patterns: string[]): Config['excludes'] {
  const matcher = ignore({ ignorecase: false, allowRelativePaths: true }).add(patterns);
  return (location, isFolder) => {
    const path = pathBelow(folder, location);
    return path !== undefined && matcher.ignores(isFolder ? `${path}/` : path);
  };
}

/** Finds the configuration of a folder: the nearest one in or above it. Each file is read once. */
export class Configs {
  private readonly byFolder = new Map<string, Promise<Config>>();

  constructor(
    private readonly files: Files,
    /** The text of a file that is open in an editor. */
    private readonly unsavedText: (location: string) => string | undefined = () => undefined,
  ) {}

  inFolder(folder: string | undefined): Promise<Config> {
    if (folder === undefined) return Promise.resolve(NO_CONFIG);
    const config = this.byFolder.get(folder) ?? this.load(folder);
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

  private async load(folder: string): Promise<Config> {
    const location = childOf(folder, CONFIG_NAME);
    // An editor can keep a file open long after it is deleted.
    if (!(await this.files.exists(location))) return this.inFolder(parentOf(folder));
    try {
      const text = this.unsavedText(location) ?? decode(await this.files.read(location)).text;
      const { values, problems } = readConfig(text);
      const { rules: levels, autodieModules, perlVersion, failWith, functions, includePaths, readDataFiles } = values;
      const settings = { levels, autodieModules, perlVersion, failWith, functions };
      return {
        location,
        text,
        problems,
        settings,
        includePaths,
        readDataFiles,
        excludes: excludedBy(folder, values.exclude),
      };
    } catch (error) {
      const problem = { at: { start: 0, end: 0 }, message: `This file cannot be read: ${reasonOf(error)}.` };
      return { ...NO_CONFIG, location, problems: [problem] };
    }
  }
}
