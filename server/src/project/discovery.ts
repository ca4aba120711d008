import { CGI_NAME, isForeignCgi, PERL_SHEBANG } from '../common/cgi';
import type { Configs } from './configs';
import { decode } from './encoding';
import { childOf, reasonOf, staysInside, type Files } from './files';
import { GitIgnore } from './gitIgnore';

export interface Found {
  location: string;
  /** Why a folder could not be searched. */
  problem?: string;
}

const NEVER_SEARCHED = new Set(['.git', '.hg', '.svn', 'CVS', 'node_modules']);
const PERL_NAME = /\.(?:pl|pm|plx|t|psgi)$/i;

const BACKUP_NAME = /(?:~|\.(?:bak|orig|old|rej|swp))$/i;

export interface SearchOptions {
  /** A link to a file is followed only if that lies in this folder. By default it is the one that is searched. */
  project?: string;
  /** Which files and folders to look at. */
  admits?: (location: string, isFolder: boolean) => boolean;
}

/** Whether a location lies in a folder that no search enters. */
export const isNeverSearched = (path: string): boolean =>
  path
    .split('/')
    .slice(0, -1)
    .some((it) => NEVER_SEARCHED.has(it));

/** The Perl files in and below a folder, in a fixed order. Links to folders are not followed. */
export async function* findPerlFiles(
  files: Files,
  configs: Pick<Configs, 'inFolder'>,
  root: string,
  { project = root, admits = () => true }: SearchOptions = {},
): AsyncGenerator<Found> {
  async function* search(folder: string, inherited: GitIgnore): AsyncGenerator<Found> {
    let entries;
    try {
      entries = await files.list(folder);
    } catch (error) {
      yield { location: folder, problem: reasonOf(error) };
      return;
    }
    const config = await configs.inFolder(folder);
    const gitIgnore = await inherited.enter(
      files,
      folder,
      entries.some(({ name }) => name === '.git'),
    );
    for (const { name, kind, isLink } of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const location = childOf(folder, name);
      const isFolder = kind === 'folder';
      if (!admits(location, isFolder) || kind === 'other' || (isFolder && (isLink || NEVER_SEARCHED.has(name))))
        continue;
      if (gitIgnore.ignores(location, isFolder) || config.excludes(location, isFolder)) continue;
      if (isLink && !(await staysInside(files, project, location))) continue;
      if (isFolder) yield* search(location, gitIgnore);
      else if (await isPerlFile(files, location)) yield { location };
    }
  }
  yield* search(root, await GitIgnore.above(files, root));
}

const HASH = 35;

async function isPerlFile(files: Files, location: string): Promise<boolean> {
  if (PERL_NAME.test(location)) return true;
  if (BACKUP_NAME.test(location)) return false;
  const bytes = (await files.read(location, 512).catch(() => new Uint8Array())).subarray(0, 512);
  if (CGI_NAME.test(location)) return !isForeignCgi(location, decode(bytes).text);
  // Pictures and the like are many, and slow to decode. A `#` may follow a byte order mark.
  return bytes.subarray(0, 4).includes(HASH) && PERL_SHEBANG.test(decode(bytes).text);
}
