// Finds and analyses the Perl files of the workspace that the editor does not have open.
import { TextDocument } from 'vscode-languageserver-textdocument';
import { findPerlFiles, type Found } from '../project/discovery';
import { decode } from '../project/encoding';
import type { Environment } from './environment';
import { uriOf } from './locations';
import { Workspace, type Analysis } from './workspace';

/** Lets the server see a cancellation, and answer a hover, during long work. */
export function pauser(): () => Promise<void> {
  let nextPause = 0;
  return async () => {
    if (performance.now() <= nextPause) return;
    await new Promise((resolve) => setTimeout(resolve));
    nextPause = performance.now() + 20;
  };
}

/** By their locations. `admits` says which files and folders to look at. */
export async function searchWorkspace(
  { files, configs, folders }: Workspace,
  admits?: (location: string) => boolean,
  isStopped?: () => Promise<boolean>,
): Promise<Map<string, Found>> {
  const found = new Map<string, Found>();
  for (const folder of folders.filter((it) => admits?.(it) ?? true)) {
    for await (const file of findPerlFiles(files, configs, folder, { admits })) {
      if (await isStopped?.()) return found;
      found.set(file.location, file);
    }
  }
  return found;
}

/** `mayRename` is for fixes, as in `settledAnalysisOf`. */
export async function analyseClosed(
  workspace: Workspace,
  location: string,
  mayRename: boolean,
): Promise<{ analysis: Analysis; environment: Environment }> {
  const uri = uriOf(location);
  const { text } = decode(await workspace.files.read(location));
  const environment = await workspace.environmentOf(uri);
  const analysis = workspace.analyse(TextDocument.create(uri, 'perl', 0, text), environment);
  const { place } = environment;
  const perl = analysis.perl && place ? await workspace.project.settle(analysis.perl, place, mayRename) : analysis.perl;
  return { analysis: { ...analysis, perl }, environment };
}
