// Finds files inside a project by the listings of its folders, so that case counts alike on every system.
import { childOf, pathBelow, remembered, staysInside, type Files, type FolderEntry } from './files';

export type Lookup =
  | { kind: 'file' | 'folder'; location: string }
  /** `name` is the first of the path that its folder does not have. */
  | { kind: 'missing'; location: string; folder: string; name: string; rest: string[] }
  | { kind: 'unknown' };

export interface Listing {
  folder: string;
  entries: ReadonlyMap<string, FolderEntry>;
}

const UNKNOWN: Lookup = { kind: 'unknown' };

export class Folders {
  private readonly listings = new Map<string, Promise<ReadonlyMap<string, FolderEntry> | undefined>>();

  private readonly areFolders = new Map<string, Promise<boolean>>();

  constructor(private readonly files: Files) {}

  entriesOf(folder: string): Promise<ReadonlyMap<string, FolderEntry> | undefined> {
    return remembered(this.files, this.listings, folder, () =>
      this.files.list(folder).then(
        (entries) => new Map(entries.map((entry) => [entry.name, entry])),
        () => undefined,
      ),
    );
  }

  /** Nothing is known of what lies outside the root, or behind a link that leads out of it. */
  async lookUp(root: string, location: string | undefined): Promise<Lookup> {
    if (location === root) return { kind: 'folder', location };
    const names = location === undefined ? undefined : pathBelow(root, location)?.split('/');
    if (!location || !names || names.includes('..')) return UNKNOWN;
    let folder = root;
    for (const [i, name] of names.entries()) {
      const entries = await this.entriesOf(folder);
      const entry = entries?.get(name);
      if (!entry) return entries ? { kind: 'missing', location, folder, name, rest: names.slice(i + 1) } : UNKNOWN;
      folder = childOf(folder, name);
      if (entry.kind === 'other' || (entry.isLink && !(await staysInside(this.files, root, folder)))) return UNKNOWN;
      if (entry.kind === 'file') return i === names.length - 1 ? { kind: 'file', location } : UNKNOWN;
    }
    return { kind: 'folder', location };
  }

  /** Those of some locations that are folders inside the root, each with its entries. */
  async among(root: string, locations: readonly string[]): Promise<Listing[]> {
    const listings: Listing[] = [];
    for (const folder of locations) {
      const isFolder = await remembered(
        this.files,
        this.areFolders,
        `${root}\0${folder}`,
        async () => (await this.lookUp(root, folder)).kind === 'folder',
      );
      const entries = isFolder ? await this.entriesOf(folder) : undefined;
      if (entries) listings.push({ folder, entries });
    }
    return listings;
  }

  /** For something that was made or deleted. Tells whether that may change an answer that was given. */
  forget(location: string): boolean {
    const { size } = this.listings;
    this.areFolders.clear();
    for (const folder of this.listings.keys()) {
      // An editor may report only the deepest of several new folders, or only the top of a deleted one.
      if (folder === location || pathBelow(folder, location) || pathBelow(location, folder))
        this.listings.delete(folder);
    }
    return this.listings.size < size;
  }
}
