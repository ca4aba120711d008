// The plans of Modernize, for open and closed files alike.
import type { CancellationToken } from 'vscode-languageserver';
import { planOf } from '../features/modernize';
import { readable } from '../project/encoding';
import { isAtOrBelow, reasonOf } from '../project/files';
import { applyEdits } from '../rules/editing/edits';
import { analysisToFix } from './actions';
import { analyseClosed, pauser, searchWorkspace } from './closedFiles';
import { toTextEdits } from './convert';
import { locationOf, uriOf } from './locations';
import type { FilePlan, PlanRequest } from './protocol';
import { Workspace } from './workspace';

const without = (uri: string, skipped: string): FilePlan => ({
  uri,
  before: '',
  after: '',
  edits: [],
  steps: [],
  left: [],
  skipped,
});

async function planFor(workspace: Workspace, uri: string, declined: string[] = []): Promise<FilePlan> {
  const location = locationOf(uri);
  const open = workspace.documents.get(uri) ?? (location === undefined ? undefined : workspace.openAt(location));
  const closed = open || location === undefined ? undefined : await analyseClosed(workspace, location, true);
  const { source, perl, skipped } = (open ? await analysisToFix(workspace, open.uri) : closed?.analysis) ?? {};
  if (!source || !perl || skipped) return without(uri, skipped ?? 'it is not open as Perl');
  const { steps, left, edits } = planOf(perl, new Set(declined));
  // The editor would open it as UTF-8, and lose the other bytes when it is saved.
  if (!open && steps.length > 0 && readable(perl.text) !== perl.text)
    return without(uri, 'it is not in UTF-8. Open it in its own encoding first');
  const [before, after] = steps.length > 0 ? [perl.text, applyEdits(perl.text, edits)] : ['', ''];
  return { uri, before, after, edits: toTextEdits(source, edits), steps, left };
}

export async function providePlans(
  workspace: Workspace,
  request: PlanRequest,
  token: CancellationToken,
): Promise<FilePlan[]> {
  const folders = request.folders?.flatMap((uri) => locationOf(uri) ?? []) ?? [];
  const admits = (location: string): boolean =>
    folders.some((it) => isAtOrBelow(it, location) || isAtOrBelow(location, it));
  const pause = pauser();
  const isStopped = (): Promise<boolean> => pause().then(() => token.isCancellationRequested);
  const found = await searchWorkspace(workspace, admits, isStopped);
  const plans: FilePlan[] = [];
  for (const uri of [...(request.files ?? []), ...[...found.keys()].map(uriOf)]) {
    if (await isStopped()) break;
    plans.push(
      await planFor(workspace, uri, request.declined?.[uri]).catch((error: unknown) => without(uri, reasonOf(error))),
    );
  }
  return plans;
}
