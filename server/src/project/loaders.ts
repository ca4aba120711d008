// Which files of a project may load a given one. It reads them all, so it is asked only when a rename is wanted.
import { cached } from '../common/collections';
import { NO_CONFIG } from './configs';
import { findPerlFiles } from './discovery';
import { forgetBelow, type Files } from './files';
import { Libraries } from './libraries';

/** A folder such as a home directory is no project, and its search must end. */
const MAX_ENTRIES = 50_000;
const LOAD = /\b(?:use|require)\s+[A-Za-z][\w:]*|\b(?:require|do)\b[ \t(]*(?:["'$]|q|File::|cat|dirname)[^;\n]{1,200}/g;

/** A module is loaded by its name, and any other file by its whole name. */
const stemOf = (location: string): string => /[\w.-]*$/.exec(location)?.[0].replace(/\.pm$/, '') ?? '';

export class Loaders {
  private readonly perlFiles = new Map<string, Promise<string[]>>();
  private readonly words = new Map<string, Promise<ReadonlySet<string>>>();

  constructor(
    private readonly files: Files,
    private readonly libraries: Libraries,
  ) {}

  /** Those that have its name in a statement which loads something. */
  async of(location: string, root: string): Promise<string[]> {
    const stem = stemOf(location);
    const found: string[] = [];
    for (const other of await cached(this.perlFiles, root, () => this.search(root))) {
      if (other !== location && (await cached(this.words, other, () => this.wordsIn(other))).has(stem))
        found.push(other);
    }
    return found;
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
    forgetBelow(this.words, location);
    if (!isListed) this.perlFiles.clear();
  }
}
