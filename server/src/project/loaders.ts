// Which files of a project may load a given one. It reads them all, so it is asked only when a rename is wanted.
import { addTo } from '../common/collections';
import { NO_CONFIG } from './configs';
import { findPerlFiles } from './discovery';
import { forgetBelow, remembered, type Files } from './files';
import { Libraries } from './libraries';

/** A folder such as a home directory is no project, and its search must end. */
const MAX_ENTRIES = 50_000;
const LOAD =
  /\b(?:use|require)\s+[A-Za-z][\w:]*|\b(?:require|do)\b[ \t(]*(?:["'$]|q|[A-Za-z][\w:]*(?:\(|->))[^;\n]{1,200}/g;

/** A module is loaded by its name, and any other file by its whole name. */
const stemOf = (location: string): string => /[\w.-]*$/.exec(location)?.[0].replace(/\.pm$/, '') ?? '';

export class Loaders {
  private readonly perlFiles = new Map<string, Promise<string[]>>();
  private readonly byStem = new Map<string, Promise<Map<string, string[]>>>();
  private readonly words = new Map<string, Promise<ReadonlySet<string>>>();

  constructor(
    private readonly files: Files,
    private readonly libraries: Libraries,
  ) {}

  /** Those that have its name in a statement which loads something. */
  async of(location: string, root: string): Promise<string[]> {
    const loaders = await remembered(this.files, this.byStem, root, () => this.index(root));
    return (loaders.get(stemOf(location)) ?? []).filter((other) => other !== location);
  }

  private async index(root: string): Promise<Map<string, string[]>> {
    const loaders = new Map<string, string[]>();
    for (const location of await remembered(this.files, this.perlFiles, root, () => this.search(root))) {
      for (const word of await remembered(this.files, this.words, location, () => this.wordsIn(location)))
        addTo(loaders, word, location);
    }
    return loaders;
  }

  private async search(root: string): Promise<string[]> {
    let left = MAX_ENTRIES;
    const list: Files['list'] = async (folder) => {
      const entries = left > 0 ? await this.files.list(folder) : [];
      left -= entries.length;
      return entries.filter(({ isLink }) => !isLink);
    };
    const found: string[] = [];
    for await (const { location, problem } of findPerlFiles(
      { ...this.files, list },
      { inFolder: () => Promise.resolve(NO_CONFIG) },
      root,
    )) {
      if (!problem) found.push(location);
    }
    return found;
  }

  private async wordsIn(location: string): Promise<ReadonlySet<string>> {
    const statements = (await this.libraries.textOf(location))?.match(LOAD) ?? [];
    // A clone does not keep the whole text alive, as a slice would.
    return structuredClone(
      new Set(
        statements
          .join(' ')
          .replaceAll('.pm', '')
          .match(/[\w.-]+/g),
      ),
    );
  }

  forget(location: string, isListed: boolean): void {
    if (forgetBelow(this.words, location) || !isListed) this.byStem.clear();
    if (!isListed) this.perlFiles.clear();
  }
}
