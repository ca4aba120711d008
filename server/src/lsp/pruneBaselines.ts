// Finds and removes the entries of the workspace's baselines that no longer match.
import { LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import { bytesOfBaseline, countOf, locationIn, withoutStale, type Baseline } from '../project/baseline';
import { isAtOrBelow, leadsOut, reasonOf } from '../project/files';
import { staleIn } from './baselines';
import { analyseClosed, pauser, searchWorkspace } from './closedFiles';
import type { Workspace } from './workspace';

/** Those that the configurations read so far name, and that can be used. */
async function baselinesOf(workspace: Workspace): Promise<Baseline[]> {
  const all = await Promise.all((await workspace.configs.loaded()).map((it) => workspace.baselines.of(it)));
  return [...new Set(all.flatMap(({ baseline }) => baseline ?? []))];
}

async function entriesOfGoneFiles({ files, folders }: Workspace, baseline: Baseline): Promise<Map<string, string[]>> {
  const gone = new Map<string, string[]>();
  for (const [key, entries] of baseline.files) {
    const location = locationIn(baseline, key);
    if (folders.some((it) => isAtOrBelow(it, location)) && !(await files.exists(location))) gone.set(key, entries);
  }
  return gone;
}

export async function countGoneEntries(workspace: Workspace): Promise<number> {
  let count = 0;
  for (const baseline of await baselinesOf(workspace)) count += countOf(await entriesOfGoneFiles(workspace, baseline));
  return count;
}

/** It judges the files as they are saved. Gives the number of entries that it removed. */
export async function pruneBaselines(workspace: Workspace): Promise<number> {
  workspace.forgetSettings();
  const found = await searchWorkspace(workspace);
  const pause = pauser();
  let count = 0;
  for (const baseline of await baselinesOf(workspace)) {
    const stale = await entriesOfGoneFiles(workspace, baseline);
    for (const key of baseline.files.keys()) {
      await pause();
      const location = locationIn(baseline, key);
      const checked = found.has(location)
        ? await analyseClosed(workspace, location, false).catch(() => undefined)
        : undefined;
      if (checked?.analysis.perl && checked.environment.baseline?.location === baseline.location)
        stale.set(key, staleIn(checked.analysis.perl, checked.environment));
    }
    if (countOf(stale) > 0) await save(workspace, baseline, bytesOfBaseline(withoutStale(baseline, stale)));
    count += countOf(stale);
  }
  workspace.onSettingsChange();
  return count;
}

async function save(workspace: Workspace, { location, bytes }: Baseline, pruned: Uint8Array): Promise<void> {
  try {
    const root = workspace.folders.find((it) => isAtOrBelow(it, location));
    if (root !== undefined && (await leadsOut(workspace.files, root, location)))
      throw new Error('it is a link that leads out of the workspace');
    await workspace.write(location, bytes, pruned);
  } catch (error) {
    throw new ResponseError(LSPErrorCodes.RequestFailed, `Cannot prune the baseline: ${reasonOf(error)}.`);
  }
}
