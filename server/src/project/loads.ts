// Follows `use`, `require` and `do` from one file to the libraries of its project.
import type { CodeNeeds, Library } from '../model/projectContext';
import type { Load } from '../model/queries/library';
import type { Link } from '../model/queries/linking';
import { resolveFrom, withSlashes } from './files';
import { Folders, type Listing } from './folders';
import { Libraries } from './libraries';
import { locationsFor, usualFolders, type ProjectPlace } from './place';

const MAX_LOADS = 300;
/** What a module's module loads is too far away to matter. */
const MAX_MODULE_DEPTH = 2;

export class Loads {
  constructor(
    private readonly folders: Folders,
    private readonly libraries: Libraries,
  ) {}

  /** Every load that the file leads to. Each library is entered once, so a cycle ends. */
  async linksOf(place: ProjectPlace, own: CodeNeeds): Promise<Link[]> {
    if (own.loads.every(({ path }) => path === undefined)) return [];
    const links: Link[] = [];
    const added: Listing[] = [];
    const usual = await this.folders.among(place.root, usualFolders(place, own.packages));
    const entered = new Set([place.location]);
    const pending: { by?: Library; depth: number }[] = [{ depth: 0 }];
    for (const { by, depth } of pending) {
      const { needs, location: from } = by ?? { needs: own, location: place.location };
      added.push(
        ...(await this.folders.among(
          place.root,
          needs.includes.flatMap((path) => locationsFor(place, path, from)),
        )),
      );
      const folders = [...added, ...usual];
      const found: (string | undefined)[] = [];
      for (const load of depth < MAX_MODULE_DEPTH ? needs.loads.slice(0, Math.max(MAX_LOADS - links.length, 0)) : []) {
        found.push(await this.find(place, load, folders, from));
      }
      // One load that is not found may define any name, and then nothing is gained by knowing the others.
      const wantsAllNames =
        own.hasDoubtfulNames &&
        own.packages.some((it) => needs.packages.includes(it)) &&
        needs.loads.every(({ isOpen }, i) => !isOpen || found[i]);
      for (const [i, load] of needs.loads.entries()) {
        const location = found[i];
        const isSelf = location !== undefined && location === place.location;
        const isRead =
          location !== undefined &&
          !isSelf &&
          (await this.libraries.isOfUse(location, load, needs, wantsAllNames, place.functions));
        const library = isRead ? await this.libraries.at(location) : undefined;
        const isBeside =
          location !== undefined && !load.module && location === resolveFrom(place.folder, load.path ?? '');
        links.push({ load, by, library: isSelf ? 'self' : library, isBeside });
        if (!library || entered.has(location)) continue;
        entered.add(location);
        pending.push({ by: library, depth: depth + (load.module ? 1 : 0) });
      }
    }
    return links;
  }

  private async find(
    place: ProjectPlace,
    { path: written, module, packageName }: Load,
    folders: Listing[],
    from: string | undefined,
  ): Promise<string | undefined> {
    const path = written && withSlashes(place.folder, written);
    // Which package the subs of a file go to is clear only where `main` loads it.
    if (!path || (!module && packageName !== 'main')) return undefined;
    const isAnchored = /^(?:\0|\.{0,2}\/|\w:)/.test(path);
    const [first = ''] = path.split('/', 1);
    const inFolders = folders
      .filter(({ entries }) => entries.has(first))
      .map(({ folder }) => resolveFrom(folder, path));
    for (const location of isAnchored ? locationsFor(place, path, from) : inFolders) {
      if ((await this.folders.lookUp(place.root, location)).kind === 'file') return location;
    }
    return undefined;
  }
}
