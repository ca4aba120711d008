// Answers what a file asks of its project. The editor and the command both come through here, and so agree.
import { areSame } from '../common/collections';
import { PerlDocument } from '../features/document';
import {
  NO_PROJECT,
  type CodeNeeds,
  type Library,
  type Linked,
  type OnDisk,
  type ProjectContext,
} from '../model/projectContext';
import { exposedBarewords } from '../model/queries/barewords';
import { constantPaths } from '../model/queries/dataFiles';
import { folderWithBlank, globs } from '../model/queries/globs';
import { codeNeedsOf } from '../model/queries/library';
import { librariesOf, link, type Link } from '../model/queries/linking';
import { DataFiles } from './dataFiles';
import { Distributions } from './distributions';
import { parentOf, type Files } from './files';
import { Folders } from './folders';
import { Libraries } from './libraries';
import { Loaders } from './loaders';
import { Loads } from './loads';
import type { ProjectPlace } from './place';

/** All that the context of a text depends on. */
export interface Needs {
  code: CodeNeeds;
  paths: string[];
  /** The handles that a fix could rename. */
  barewords: string[];
}

export function needsOf({ model }: PerlDocument, mayRename: boolean, readsData = true): Needs {
  return {
    code: codeNeedsOf(model),
    paths: readsData
      ? [
          ...new Set([
            ...constantPaths(model).map(({ path }) => path),
            ...globs(model).flatMap((it) => folderWithBlank(it) ?? []),
          ]),
        ]
      : [],
    barewords: mayRename ? exposedBarewords(model) : [],
  };
}

const MAX_LOADERS = 50;

export interface ProjectOptions {
  /** The text of a file that is open in an editor. */
  unsavedText?: (location: string) => string | undefined;
  isOnWindows?: boolean;
  /** Whether its libraries are summed up for audits. */
  labelsValues?: boolean;
}

export class Project {
  private readonly folders: Folders;
  private readonly libraries: Libraries;
  private readonly loads: Loads;
  private readonly data: DataFiles;
  private readonly loaders: Loaders;
  private readonly distributions: Distributions;
  private readonly isOnWindows: boolean;
  /** What each `Linked` was made of. */
  private readonly parts = new WeakMap<Linked, unknown[]>();

  constructor(
    readonly files: Files,
    { unsavedText = () => undefined, isOnWindows = false, labelsValues = false }: ProjectOptions = {},
  ) {
    this.folders = new Folders(files);
    this.libraries = new Libraries(files, unsavedText, labelsValues);
    this.loads = new Loads(this.folders, this.libraries);
    this.data = new DataFiles(files, this.folders);
    this.loaders = new Loaders(files, this.libraries);
    this.distributions = new Distributions(files, this.folders);
    this.isOnWindows = isOnWindows;
  }

  /** The document with all that its project can tell. The one that is given is used up. */
  async settle(document: PerlDocument, place: ProjectPlace, mayRename: boolean): Promise<PerlDocument> {
    let current = document;
    // The subs of a library show more paths, so there can be a second round.
    for (let round = 0; round < 2; round++) {
      const needs = needsOf(current, mayRename, place.readsData);
      const known = current.model.projectContext;
      const projectContext = await this.projectContextOf(place, needs, known);
      if (projectContext === known) break;
      const { external } = current.model;
      current = new PerlDocument(current.text, current.settings, current, projectContext);
      if (current.model.external === external) break;
    }
    return current;
  }

  /** It gives `known` itself if that still holds. */
  async projectContextOf(place: ProjectPlace, needs: Needs, known: ProjectContext): Promise<ProjectContext> {
    const linked = await this.linkedOf(place, needs.code, known.linked);
    const files = new Map<string, OnDisk>();
    for (const path of place.readsData ? needs.paths : []) {
      const found = await this.data.at(place, path);
      if (found) files.set(path, found);
    }
    const lent = await this.lentOf(place, needs.barewords);
    const declaredPerl = await this.distributions.perlFor(place);
    const isSame =
      linked === known.linked &&
      declaredPerl === known.declaredPerl &&
      this.isOnWindows === known.isOnWindows &&
      areSame([...lent], [...known.lent]) &&
      JSON.stringify([...files]) === JSON.stringify([...known.files]);
    return isSame ? known : { linked, files, lent, isOnWindows: this.isOnWindows, declaredPerl };
  }

  private async linkedOf(place: ProjectPlace, needs: CodeNeeds, known: Linked): Promise<Linked> {
    const found = await this.loads.linksOf(place, needs);
    if (!found.some(({ library, isBeside }) => typeof library === 'object' || isBeside)) return NO_PROJECT.linked;
    const links = await this.informed(found, needs, place);
    const parts = [
      needs.packages.join(),
      ...links.flatMap(({ load, library, isBeside }) => [JSON.stringify(load), library, isBeside]),
    ];
    if (areSame(parts, this.parts.get(known) ?? [])) return known;
    const linked = link(needs.packages, links);
    this.parts.set(linked, parts);
    return linked;
  }

  /** Tells each library of the subs that it calls. A module knows only those that it loads, so all its users can share it. */
  private async informed(links: Link[], { packages }: CodeNeeds, { functions }: ProjectPlace): Promise<Link[]> {
    const versions = new Map<Link['library'], Library>();
    let whole: Linked | undefined;
    for (const library of librariesOf(links)) {
      const isInMain = [...library.subs.keys()].some((name) => name.startsWith('main::')) || library.subs.size === 0;
      const known = isInMain
        ? (whole ??= link(packages, links))
        : link(
            packages,
            links.filter(({ by }) => by === library),
          );
      versions.set(library, await this.libraries.informed(library, known, functions));
    }
    return links.map((it) => ({ ...it, library: versions.get(it.library) ?? it.library }));
  }

  /** Which of some handles are used by a file that loads this one, or by another that such a file loads. */
  private async lentOf(place: ProjectPlace, barewords: string[]): Promise<Set<string>> {
    const { location, root } = place;
    if (barewords.length === 0 || location === undefined) return new Set();
    const isOfMain = barewords.some((name) => name.startsWith('main::'));
    const users = new Set<Library>();
    const candidates = new Set(await this.loaders.of(location, root));
    for (const candidate of candidates) {
      // A handle of a package has to be written with that package.
      const text = isOfMain ? undefined : await this.libraries.textOf(candidate);
      const loader =
        isOfMain || barewords.some((name) => text?.includes(name)) ? await this.libraries.at(candidate) : undefined;
      if (!loader || users.has(loader)) continue;
      const links = await this.loads.linksOf(
        { ...place, location: candidate, folder: parentOf(candidate) ?? root },
        loader.needs,
      );
      // A load that cannot be followed may well be this file, since it has its name.
      const libraries = librariesOf(links);
      const mayLoadIt =
        libraries.some((it) => it.location === location) ||
        loader.needs.loads.some(({ path }) => path === undefined) ||
        links.some(({ by, library }) => !by && !library);
      if (!mayLoadIt) continue;
      for (const user of [loader, ...libraries]) if (user.location !== location) users.add(user);
      for (const above of candidates.size < MAX_LOADERS ? await this.loaders.of(candidate, root) : [])
        if (above !== location) candidates.add(above);
    }
    return new Set(
      barewords.filter((name) =>
        [...users].some(({ borrowed, leftOpen }) => borrowed.includes(name) || leftOpen.includes(name)),
      ),
    );
  }

  /** For a file or a folder that changed. `isListed` says that it was neither made nor deleted. Tells whether any answer may differ now. */
  forget(location: string, isListed: boolean): boolean {
    this.loaders.forget(location, isListed);
    const dropped = [
      this.libraries.forget(location),
      this.data.forget(location),
      this.distributions.forget(location),
      !isListed && this.folders.forget(location),
    ];
    return dropped.includes(true);
  }
}
