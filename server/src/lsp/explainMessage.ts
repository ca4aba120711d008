import type { PerlDocument } from '../features/document';
import { explainPrinted, recognise } from '../features/explainMessage';
import { readable } from '../project/encoding';
import { isAtOrBelow, resolveFrom } from '../project/files';
import { analyseClosed } from './closedFiles';
import { locationOf } from './locations';
import type { ExplainRequest } from './protocol';
import type { Workspace } from './workspace';

export async function explainMessage(workspace: Workspace, { output, folder }: ExplainRequest): Promise<string | null> {
  const printed = recognise(output);
  return printed.length > 0
    ? readable(await explainPrinted(printed, (file) => scriptNamed(workspace, file, folder)))
    : null;
}

/** A message may name any file, so only one that is open or in the workspace is read. */
async function scriptNamed(
  workspace: Workspace,
  file: string,
  folder: string | undefined,
): Promise<PerlDocument | undefined> {
  const { folders, documents } = workspace;
  const starts = [...(folder === undefined ? [] : [locationOf(folder) ?? []].flat()), ...folders];
  const ending = `/${file.replaceAll('\\', '/').replace(/^\.\//, '')}`;
  const open = documents
    .keys()
    .flatMap((uri) => locationOf(uri) ?? [])
    .filter((it) => it.endsWith(ending));
  for (const location of [...starts.flatMap((it) => resolveFrom(it, file) ?? []), ...(open.length === 1 ? open : [])]) {
    const source = workspace.openAt(location);
    if (!source && !folders.some((it) => isAtOrBelow(it, location))) continue;
    const analysis = source
      ? await workspace.settledAnalysisOf(source.uri)
      : (await analyseClosed(workspace, location, false).catch(() => undefined))?.analysis;
    if (analysis?.perl) return analysis.perl;
  }
  return undefined;
}
