import { resolveFrom, withSlashes, type Files } from './files';

// cmd.exe and PowerShell hand `*.pl` to a program as it is.

function patternFor(name: string, ignoresCase: boolean): RegExp {
  const body = name.replace(/\*+|[^\w]/gu, (it) =>
    it.startsWith('*') ? '.*' : it === '?' ? '.' : `\\u{${(it.codePointAt(0) ?? 0).toString(16)}}`,
  );
  return new RegExp(`^${name.startsWith('.') ? '' : '(?!\\.)'}${body}$`, ignoresCase ? 'isu' : 'su');
}

/** The paths that one with `*` or `?` in it matches, as they are written from a folder. With no match it stays as it is. */
export async function expandWildcards(
  files: Files,
  folder: string,
  path: string,
  ignoresCase: boolean,
): Promise<string[]> {
  const location = resolveFrom(folder, path);
  if (!/[*?]/.test(path) || (location !== undefined && (await files.exists(location)))) return [path];
  let heads = [''];
  for (const part of withSlashes(folder, path).match(/[^/]+\/*|\/+/g) ?? []) {
    const name = part.replace(/\/+$/, '');
    const next: string[] = [];
    for (const head of heads) {
      const place = /[*?]/.test(name) ? resolveFrom(folder, head) : undefined;
      const entries = place === undefined ? undefined : await files.list(place).catch(() => []);
      const names = entries?.map((it) => it.name).filter((it) => patternFor(name, ignoresCase).test(it)) ?? [name];
      for (const it of names.sort()) next.push(head + it + part.slice(name.length));
    }
    heads = next;
  }
  const found: string[] = [];
  for (const it of heads) if (await files.exists(resolveFrom(folder, it) ?? it)) found.push(it);
  return found.length > 0 ? found : [path];
}
