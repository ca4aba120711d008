import {
  DiagnosticSeverity,
  type CancellationToken,
  type Diagnostic,
  type WorkDoneProgressReporter,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Surroundings } from '../model/surroundings';
import { findPerlFiles, type Found } from '../project/discovery';
import { decode } from '../project/encoding';
import { reasonOf } from '../project/files';
import type { ProjectPlace } from '../project/place';
import { needsOf, type Needs } from '../project/project';
import type { Publisher } from './diagnostics';
import { locationOf, uriOf } from './locations';
import type { WorkspaceSummary } from './protocol';
import type { Analysis, Workspace } from './workspace';

/** Lets the server see a cancellation, and answer a hover, during long work. */
function pauser(): () => Promise<void> {
  let nextPause = 0;
  return async () => {
    if (performance.now() <= nextPause) return;
    await new Promise((resolve) => setTimeout(resolve));
    nextPause = performance.now() + 20;
  };
}

/** One check of one file. */
interface Turn {
  /** What the project said about it, if it was closed. */
  answer?: { place: ProjectPlace; needs: Needs; surroundings: Surroundings };
}

/** Checks the files that are not open, and keeps their findings up to date. */
export class WorkspaceCheck {
  /** The locations that the last run covered. */
  private checked = new Set<string>();
  /** The newest check of each location. An older one that ends later shows nothing. */
  private readonly newest = new Map<string, Turn>();
  private followedVersion = 0;
  private runs = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly publisher: Publisher,
  ) {}

  async run(token?: CancellationToken, progress?: WorkDoneProgressReporter): Promise<WorkspaceSummary> {
    const { files, configs, folders } = this.workspace;
    const run = ++this.runs;
    const summary: WorkspaceSummary = { files: 0, findings: 0, skipped: [], isCancelled: false };
    const pause = pauser();
    const isStopped = async (): Promise<boolean> => {
      await pause();
      return (summary.isCancelled ||= run !== this.runs || token?.isCancellationRequested === true);
    };
    progress?.begin('Checking Perl files', 0, undefined, true);
    const found = new Map<string, Found>();
    for (const folder of folders) {
      for await (const file of findPerlFiles(files, configs, folder)) {
        if (await isStopped()) break;
        found.set(file.location, file);
      }
    }
    for (const [i, { location, problem }] of [...found.values()].entries()) {
      if (await isStopped()) break;
      progress?.report(Math.floor((100 * i) / found.size), `${String(i)} of ${String(found.size)}`);
      this.checked.add(location);
      const { count, skipped } = problem ? { count: 0, skipped: problem } : await this.checkFile(location);
      if (skipped) summary.skipped.push({ uri: uriOf(location), reason: skipped });
      else summary.files++;
      summary.findings += count;
    }
    if (!summary.isCancelled) this.dropAllBut(found);
    progress?.done();
    return summary;
  }

  private dropAllBut(found: Map<string, Found>): void {
    for (const location of this.checked) {
      if (found.has(location)) continue;
      this.newest.delete(location);
      if (!this.workspace.openAt(location)) this.publisher.publish(uriOf(location), []);
    }
    this.checked = new Set(found.keys());
  }

  private async checkFile(location: string): Promise<{ count: number; skipped?: string }> {
    const { workspace, publisher } = this;
    const open = workspace.openAt(location);
    const uri = open?.uri ?? uriOf(location);
    const turn: Turn = {};
    this.newest.set(location, turn);
    const show = (diagnostics: Diagnostic[]): void => {
      if (this.newest.get(location) === turn && !workspace.openAt(location)) publisher.publish(uri, diagnostics);
    };
    try {
      const analysis = (open && (await workspace.settledAnalysisOf(uri))) ?? (await this.analyseSaved(location, turn));
      const diagnostics = publisher.diagnosticsOf(analysis);
      show(diagnostics);
      const count = diagnostics.filter(
        ({ severity }) => severity === DiagnosticSeverity.Error || severity === DiagnosticSeverity.Warning,
      ).length;
      return { count, skipped: analysis.skipped };
    } catch (error) {
      show([]);
      return { count: 0, skipped: reasonOf(error) };
    }
  }

  private async analyseSaved(location: string, turn: Turn): Promise<Analysis> {
    const uri = uriOf(location);
    const { text } = decode(await this.workspace.files.read(location));
    const environment = await this.workspace.environmentOf(uri);
    this.publisher.publishConfig(environment.config);
    const analysis = this.workspace.analyse(TextDocument.create(uri, 'perl', 0, text), environment);
    const { place } = environment;
    if (!analysis.perl || !place) return analysis;
    const perl = await this.workspace.project.settle(analysis.perl, place, false);
    turn.answer = { place, needs: needsOf(perl, false), surroundings: perl.model.surroundings };
    return { ...analysis, perl };
  }

  /** Checks again the closed files whose libraries or data have changed. */
  followProject(): void {
    const { connection, projectVersion } = this.workspace;
    if (this.followedVersion === projectVersion) return;
    this.followedVersion = projectVersion;
    this.checkOutdated(projectVersion).catch((error: unknown) => {
      connection.console.error((error as Error).stack ?? reasonOf(error));
    });
  }

  private async checkOutdated(version: number): Promise<void> {
    const pause = pauser();
    const answered = [...this.newest].flatMap(([location, { answer }]) => (answer ? { location, ...answer } : []));
    for (const { location, place, needs, surroundings } of answered) {
      await pause();
      if (this.followedVersion !== version) return;
      if ((await this.workspace.project.surroundingsOf(place, needs, surroundings)) !== surroundings)
        await this.checkFile(location);
    }
  }

  /** For a file that was closed, changed or deleted. */
  refresh(uri: string): void {
    const location = locationOf(uri);
    if (location !== undefined && this.checked.has(location)) void this.checkFile(location);
  }

  refreshAll(): void {
    if (this.checked.size > 0) void this.run();
  }
}
