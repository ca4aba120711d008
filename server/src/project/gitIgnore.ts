// Which files Git leaves out: by the .gitignore of each folder, and the info/exclude of the repository.
import ignore, { type Ignore } from 'ignore';
import { decode } from './encoding';
import { childOf, leadsOut, parentOf, pathBelow, resolveFrom, type Files } from './files';

interface IgnoreFile {
  folder: string;
  matcher: Ignore;
}

const newMatcher = (ignorecase: boolean): Ignore => ignore({ ignorecase, allowRelativePaths: true });

function verdictOf({ folder, matcher }: IgnoreFile, location: string, isFolder: boolean): boolean | undefined {
  const path = pathBelow(folder, location);
  const result = path === undefined ? undefined : matcher.test(isFolder ? `${path}/` : path);
  return result?.ignored ? true : result?.unignored ? false : undefined;
}

async function textAt(files: Files, location: string): Promise<string | undefined> {
  const bytes = (await files.exists(location)) ? await files.read(location).catch(() => undefined) : undefined;
  return bytes && decode(bytes).text;
}

/** In a worktree or a submodule, `.git` is a file that says where the rest is. */
async function settingsOf(files: Files, top: string): Promise<{ excludes?: string; ignoresCase: boolean }> {
  const named = /^gitdir: *(.+)/.exec((await textAt(files, childOf(top, '.git'))) ?? '')?.[1];
  const own = resolveFrom(top, named ?? '.git');
  const common = own && resolveFrom(own, (await textAt(files, childOf(own, 'commondir')))?.trim() ?? '.');
  if (!common) return { ignoresCase: false };
  // Git sets this when it makes a repository on a file system that knows no case.
  const core = /^\s*\[core\]([^[]*)/im.exec((await textAt(files, childOf(common, 'config'))) ?? '')?.[1] ?? '';
  const ignoresCase = /^\s*ignorecase\s*(?:=\s*(?:true|yes|on|1)\s*)?(?:[#;].*)?$/im.test(core);
  return { excludes: await textAt(files, childOf(common, 'info/exclude')), ignoresCase };
}

/** The patterns that hold in one folder, nearest first. */
export class GitIgnore {
  private constructor(
    private readonly ignoreFiles: readonly IgnoreFile[],
    private readonly ignoresCase = false,
  ) {}

  /** Those from the folders above one, up to the top of its repository. Outside a repository there are none. */
  static async above(files: Files, root: string): Promise<GitIgnore> {
    const folders: string[] = [];
    for (let folder = parentOf(root); folder !== undefined; folder = parentOf(folder)) {
      folders.unshift(folder);
      if (!(await files.exists(childOf(folder, '.git')))) continue;
      let patterns = new GitIgnore([]);
      for (const it of folders) patterns = await patterns.enter(files, it, it === folder);
      // A folder that is asked for by name is searched even if Git ignores it.
      const hidesRoot = (file: IgnoreFile): boolean => verdictOf(file, root, true) === true;
      return patterns.ignores(root, true) || folders.some((it) => patterns.ignores(it, true))
        ? new GitIgnore(
            patterns.ignoreFiles.filter((file) => !hidesRoot(file)),
            patterns.ignoresCase,
          )
        : patterns;
    }
    return new GitIgnore([]);
  }

  async enter(files: Files, folder: string, isTop: boolean): Promise<GitIgnore> {
    const location = childOf(folder, '.gitignore');
    // Git follows no link here either.
    const isOwn = (await files.exists(location)) && !(await leadsOut(files, folder, location));
    const { excludes, ignoresCase } = isTop
      ? await settingsOf(files, folder)
      : { excludes: undefined, ignoresCase: this.ignoresCase };
    const texts = [isOwn ? await textAt(files, location) : undefined, excludes];
    const own = texts.flatMap((text) => (text ? { folder, matcher: newMatcher(ignoresCase).add(text) } : []));
    const inherited = isTop ? [] : this.ignoreFiles;
    // The matcher ignores all that is below a folder which it ignores, though a nearer file may have let that in again.
    const isLetIn = !this.ignores(folder, true);
    const admit = (file: IgnoreFile): IgnoreFile => {
      if (!isLetIn || !verdictOf(file, folder, true)) return file;
      const path = (pathBelow(file.folder, folder) ?? '').replace(/[\\*?[ ]/g, '\\$&');
      return { folder: file.folder, matcher: newMatcher(ignoresCase).add(file.matcher).add(`!/${path}/`) };
    };
    return new GitIgnore([...own, ...inherited.map(admit)], ignoresCase);
  }

  ignores(location: string, isFolder: boolean): boolean {
    return this.ignoreFiles.map((file) => verdictOf(file, location, isFolder)).find((it) => it !== undefined) ?? false;
  }
}
