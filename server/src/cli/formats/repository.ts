import { existsSync } from 'node:fs';
import { cached } from '../../common/collections';
import { locationOf } from '../../disk/disk';
import { nativePath } from '../../disk/paths';
import { childOf, parentOf, pathBelow } from '../../project/files';

function repositoryAround(folder: string | undefined): string | undefined {
  return folder === undefined || existsSync(nativePath(childOf(folder, '.git')))
    ? folder
    : repositoryAround(parentOf(folder));
}

const repositories = new Map<string, string | undefined>();
const repositoryOf = (folder: string): string | undefined =>
  cached(repositories, folder, () => repositoryAround(folder));

/** The path of a file from the top of its repository, which is where a code host starts from. Nothing for one outside. */
export function pathInRepository(location: string): string | undefined {
  const { GITHUB_WORKSPACE } = process.env;
  const here = locationOf('.');
  // The repository of the run comes first, since the file may be in a submodule of it.
  const tops = [
    repositoryOf(here),
    repositoryOf(parentOf(location) ?? location),
    GITHUB_WORKSPACE && locationOf(GITHUB_WORKSPACE),
    here,
  ];
  return tops.map((top) => (top ? pathBelow(top, location) : undefined)).find((path) => path !== undefined);
}
