import type { Connection } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { readable } from '../project/encoding';
import type { Files, FolderEntry } from '../project/files';
import { FILE_EXISTS, FILE_SIZE, LIST_FOLDER, READ_FILE } from './protocol';

export const withoutQuery = (uri: string): string => uri.replace(/[?#].*/s, '');

/**
 * Nothing for a document that is in no folder, such as an untitled one. A query may choose a branch or a host, so it
 * goes before the path, where the files around the document keep it.
 */
export function locationOf(uri: string): string | undefined {
  const { scheme, authority, path, query, fsPath } = URI.parse(uri);
  if (scheme === 'untitled' || !(path.startsWith('/') || authority)) return undefined;
  const location =
    scheme === 'file'
      ? fsPath.startsWith('/')
        ? fsPath
        : fsPath.replaceAll('\\', '/')
      : `${scheme}://${authority}${query && `?${encodeURIComponent(query)}`}${path}`;
  return location.replace(/(?<=[^/:])\/$/, '');
}

const WITH_SCHEME = /^([\w+.-]{2,}):\/\/([^/]*)(.*)$/s;

export const isOnDisk = (location: string): boolean => !WITH_SCHEME.test(location);

export function uriOf(location: string): string {
  // An editor cannot spell a name that is not UTF-8.
  const name = readable(location);
  const [, scheme, top = '', path] = WITH_SCHEME.exec(name) ?? [];
  const [authority, query = ''] = top.split('?');
  return (scheme ? URI.from({ scheme, authority, path, query: decodeURIComponent(query) }) : URI.file(name)).toString();
}

/** The disk where there is one, and the editor's file systems for all else. */
export function reachableFiles(connection: Connection, disk: Files | undefined, canAskEditor: boolean): Files {
  const ask = <Answer>(method: string, location: string, headLength?: number): Promise<Answer> =>
    canAskEditor
      ? connection.sendRequest(method, { uri: uriOf(location), headLength })
      : Promise.reject(new Error('not on a file system that the server can reach'));
  const editor: Files = {
    read: async (location, headLength) => Uint8Array.from(await ask<number[]>(READ_FILE, location, headLength)),
    sizeOf: (location) => ask<number>(FILE_SIZE, location),
    realLocationOf: () => Promise.resolve(undefined),
    list: (location) => ask<FolderEntry[]>(LIST_FOLDER, location),
    exists: (location) => ask<boolean>(FILE_EXISTS, location).catch(() => false),
  };
  const filesFor = (location: string): Files => (disk && isOnDisk(location) ? disk : editor);
  return {
    read: (location, headLength) => filesFor(location).read(location, headLength),
    list: (location) => filesFor(location).list(location),
    exists: (location) => filesFor(location).exists(location),
    sizeOf: (location) => filesFor(location).sizeOf(location),
    realLocationOf: (location) => filesFor(location).realLocationOf(location),
  };
}
