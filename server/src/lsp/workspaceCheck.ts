// Checks the files that are not open, and keeps their findings true until they are cleared.
import { DiagnosticSeverity, type CancellationToken, type WorkDoneProgressReporter } from 'vscode-languageserver';
import { cached } from '../common/collections';
import type { ProjectContext } from '../model/projectContext';
import { parentOf, reasonOf } from '../project/files';
import type { ProjectPlace } from '../project/place';
import { needsOf, type Needs } from '../project/project';
import { staleIn } from './baselines';
import { analyseClosed, pauser, searchWorkspace } from './closedFiles';
import { Publisher } from './diagnostics';
import { uriOf } from './locations';
import type { WorkspaceSummary } from './protocol';
import { countGoneEntries } from './pruneBaselines';
import { Workspace, type Analysis } from './workspace';

/** What the project said about a closed file. */
interface Answer {
  place: ProjectPlace;
  needs: Needs;
  projectContext: ProjectContext;
}

interface Outcome {
  /** Errors and warnings. */
  count: number;
  /** Entries of the baseline that no longer match. */
  stale?: number;
  skipped?: string;
}

/** What a change calls for: a new check of one file, one of all below it, or only a look at which files there count. */
export type Change = 'file' | 'tree' | 'listing';

function* upwardsFrom(location: string): Iterable<string> {
  for (let it: string | undefined = location; it !== undefined; it = parentOf(it)) yield it;
}

export class WorkspaceCheck {
  private isWanted = false;
  /** The files whose findings are shown. */
  private readonly checked = new Map<string, Answer | undefined>();
  /** The configuration file of each, where it has one. */
  private readonly configs = new Map<string, string | undefined>();
  private pending = new Map<string, Set<Change>>();
  private followedVersion = 0;
  private runs = 0;
  /** One piece of work runs at a time, so that a late answer never undoes a newer one. */
  private queue: Promise<unknown> = Promise.resolve();
  private isUpdateQueued = false;
  /** A read that a change has outdated must not hold up the queue. */
  private reading?: { location: string; giveUp(): void };

  constructor(
    private readonly workspace: Workspace,
    private readonly publisher: Publisher,
  ) {}

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(work);
    this.queue = result.catch((error: unknown) => {
      this.workspace.connection.console.error((error as Error).stack ?? reasonOf(error));
    });
    return result;
  }

  run(token?: CancellationToken, progress?: WorkDoneProgressReporter): Promise<WorkspaceSummary> {
    const run = ++this.runs;
    this.isWanted = true;
    return this.inTurn(() =>
      this.checkAll(() => run !== this.runs || token?.isCancellationRequested === true, progress),
    );
  }

  clear(): Promise<void> {
    this.runs++;
    this.isWanted = false;
    return this.inTurn(() => {
      this.drop([...this.checked.keys()]);
      this.publisher.forgetConfigs(() => true);
      return Promise.resolve();
    });
  }

  private async checkAll(isCancelled: () => boolean, progress?: WorkDoneProgressReporter): Promise<WorkspaceSummary> {
    const summary: WorkspaceSummary = { files: 0, findings: 0, skipped: [], isCancelled: false };
    let staleCount = 0;
    const pause = pauser();
    const isStopped = async (): Promise<boolean> => {
      await pause();
      return (summary.isCancelled ||= isCancelled());
    };
    progress?.begin('Checking Perl files', 0, undefined, true);
    const found = await searchWorkspace(this.workspace, undefined, isStopped);
    for (const [i, { location, problem }] of [...found.values()].entries()) {
      if (await isStopped()) break;
      progress?.report(Math.floor((100 * i) / found.size), `${String(i)} of ${String(found.size)}`);
      const {
        count,
        skipped,
        stale = 0,
      }: Outcome = problem ? { count: 0, skipped: problem } : await this.checkFile(location);
      if (skipped) summary.skipped.push({ uri: uriOf(location), reason: skipped });
      else summary.files++;
      summary.findings += count;
      staleCount += stale;
    }
    staleCount += await countGoneEntries(this.workspace);
    if (staleCount > 0) summary.stale = staleCount;
    if (!summary.isCancelled) this.drop([...this.checked.keys()].filter((it) => !found.has(it)));
    progress?.done();
    return summary;
  }

  private drop(locations: string[]): void {
    for (const location of locations) {
      this.checked.delete(location);
      this.configs.delete(location);
      if (!this.workspace.openAt(location)) this.publisher.publish(uriOf(location), []);
    }
  }

  private async checkFile(location: string): Promise<Outcome> {
    const { workspace, publisher } = this;
    this.checked.set(location, undefined);
    const show = (diagnostics: ReturnType<Publisher['diagnosticsOf']>): void => {
      if (!workspace.openAt(location)) publisher.publish(uriOf(location), diagnostics);
    };
    try {
      const open = workspace.openAt(location);
      const analysis = (open && (await workspace.settledAnalysisOf(open.uri))) ?? (await this.analyseSaved(location));
      if (!analysis) return { count: 0 };
      const diagnostics = publisher.diagnosticsOf(analysis);
      show(diagnostics);
      const count = diagnostics.filter(
        ({ severity }) => severity === DiagnosticSeverity.Error || severity === DiagnosticSeverity.Warning,
      ).length;
      const { perl, skipped, oldEntries, source } = analysis;
      const stale =
        perl && !skipped && oldEntries?.length ? staleIn(perl, await workspace.environmentOf(source.uri)) : [];
      return { count, skipped, stale: stale.length };
    } catch (error) {
      show([]);
      return { count: 0, skipped: reasonOf(error) };
    }
  }

  /** Gives nothing if the file changes meanwhile. Its next check is then in the queue. */
  private async analyseSaved(location: string): Promise<Analysis | undefined> {
    const result = await new Promise<Awaited<ReturnType<typeof analyseClosed>> | undefined>((resolve, reject) => {
      this.reading = {
        location,
        giveUp: () => {
          resolve(undefined);
        },
      };
      analyseClosed(this.workspace, location, false).then(resolve, reject);
    });
    if (!result) return undefined;
    const { analysis, environment } = result;
    const { perl } = analysis;
    const { config, place } = environment;
    this.publisher.publishConfig(config);
    this.configs.set(location, config.location);
    if (perl && place)
      this.checked.set(location, { place, needs: needsOf(perl, false), projectContext: perl.model.projectContext });
    return analysis;
  }

  /** For a file or a folder that was closed, changed, made or deleted. With nothing, it looks only at the project. */
  follow(location?: string, change: Change = 'file'): void {
    if (!this.isWanted) return;
    if (location !== undefined) cached(this.pending, location, () => new Set()).add(change);
    if (change === 'file' && location === this.reading?.location) this.reading?.giveUp();
    if (this.isUpdateQueued) return;
    this.isUpdateQueued = true;
    this.inTurn(() => this.update()).catch(() => undefined);
  }

  private async update(): Promise<void> {
    const { pending } = this;
    this.pending = new Map();
    this.isUpdateQueued = false;
    if (this.isWanted && pending.size > 0) await this.checkChanged(pending);
    if (this.isWanted) await this.checkOutdated();
    if (this.isWanted && pending.size > 0) await this.dropIdleConfigs();
  }

  /** A check shows the problems of a configuration only while that applies to some file. */
  private async dropIdleConfigs(): Promise<void> {
    const { workspace } = this;
    const open = await Promise.all(workspace.documents.keys().map((uri) => workspace.environmentOf(uri)));
    this.publisher.forgetConfigs(
      (it) =>
        !workspace.openAt(it) &&
        !open.some(({ config }) => config.location === it) &&
        ![...this.configs.values()].includes(it),
    );
  }

  /** Searches only the folders that lead to a change. */
  private async checkChanged(changes: ReadonlyMap<string, Set<Change>>): Promise<void> {
    const onTheWay = new Set([...changes.keys()].flatMap((it) => [...upwardsFrom(it)]));
    const isBelow = (location: string, ...kinds: Change[]): boolean =>
      [...upwardsFrom(location)].some((it) => kinds.some((kind) => changes.get(it)?.has(kind)));
    const hasFolders = [...changes.values()].some((kinds) => kinds.has('tree') || kinds.has('listing'));
    const isCovered = (location: string): boolean =>
      changes.has(location) || (hasFolders && isBelow(location, 'tree', 'listing'));
    const found = await searchWorkspace(this.workspace, (it) => onTheWay.has(it) || isCovered(it));
    this.drop(
      [...(hasFolders ? this.checked : changes).keys()].filter(
        (it) => this.checked.has(it) && isCovered(it) && !found.has(it),
      ),
    );
    const pause = pauser();
    for (const { location, problem } of found.values()) {
      const isDue =
        !this.checked.has(location) || changes.get(location)?.has('file') === true || isBelow(location, 'tree');
      if (problem || !isDue || !this.isWanted) continue;
      await pause();
      await this.checkFile(location);
    }
  }

  /** Checks again the closed files whose libraries or data have changed. */
  private async checkOutdated(): Promise<void> {
    const { projectVersion } = this.workspace;
    if (this.followedVersion === projectVersion) return;
    const pause = pauser();
    for (const [location, answer] of [...this.checked]) {
      await pause();
      // The next update starts again.
      if (this.isUpdateQueued || !this.isWanted) return;
      if (!answer) continue;
      const { place, needs, projectContext } = answer;
      if ((await this.workspace.project.projectContextOf(place, needs, projectContext)) !== projectContext)
        await this.checkFile(location);
    }
    this.followedVersion = projectVersion;
  }

  refreshAll(): void {
    for (const folder of this.workspace.folders) this.follow(folder, 'tree');
  }
}
