import { FileType, Uri, type Disposable, type FileSystem } from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import { FILE_EXISTS, LIST_FOLDER, READ_FILE } from '../../server/src/lsp/protocol';

/** Lets the server read what is not on its disk: a virtual workspace, or any workspace on the web. */
export function serveFiles(client: BaseLanguageClient, files: FileSystem): Disposable[] {
  const answer = (method: string, action: (uri: Uri) => Thenable<unknown>): Disposable =>
    client.onRequest(method, ({ uri }: { uri: string }) => action(Uri.parse(uri)));
  return [
    answer(READ_FILE, async (uri) => Array.from(await files.readFile(uri))),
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
