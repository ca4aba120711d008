import { FileType, Uri, type Disposable, type FileSystem } from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import { FILE_EXISTS, FILE_SIZE, LIST_FOLDER, READ_FILE, WRITE_FILE } from '../../server/src/lsp/protocol';

/** The editor can read only whole files, also where just the start is wanted. */
const MAX_FOR_HEAD = 1_000_000;

/** Lets the server reach what is not on its disk: a virtual workspace, or any workspace on the web. */
export function serveFiles(client: BaseLanguageClient, files: FileSystem): Disposable[] {
  const answer = (method: string, action: (uri: Uri, headLength?: number) => Thenable<unknown>): Disposable =>
    client.onRequest(method, ({ uri, headLength }: { uri: string; headLength?: number }) =>
      action(Uri.parse(uri), headLength),
    );
  return [
    answer(READ_FILE, async (uri, headLength) => {
      if (headLength !== undefined && (await files.stat(uri)).size > MAX_FOR_HEAD)
        throw new Error('too large to look into');
      return Array.from((await files.readFile(uri)).subarray(0, headLength));
    }),
    client.onRequest(WRITE_FILE, ({ uri, bytes }: { uri: string; bytes: number[] }) =>
      files.writeFile(Uri.parse(uri), Uint8Array.from(bytes)),
    ),
    answer(FILE_SIZE, async (uri) => (await files.stat(uri)).size),
    answer(FILE_EXISTS, (uri) => files.stat(uri).then(Boolean, () => false)),
    answer(LIST_FOLDER, async (uri) =>
      (await files.readDirectory(uri)).map(([name, type]) => ({
        name,
        kind: type & FileType.File ? 'file' : type & FileType.Directory ? 'folder' : 'other',
        isLink: Boolean(type & FileType.SymbolicLink),
      })),
    ),
  ];
}
