import {
  DiagnosticSeverity,
  type CancellationToken,
  type Diagnostic,
  type WorkDoneProgressReporter,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { findPerlFiles, type Found } from '../project/discovery';
import { decode } from '../project/encoding';
import { reasonOf } from '../project/files';
import type { Publisher } from './diagnostics';
import { locationOf, uriOf } from './locations';
import type { WorkspaceSummary } from './protocol';
import type { Analysis, Workspace } from './workspace';

/** Checks the files that are not open, and keeps their findings up to date. */
export class WorkspaceCheck {
  /** The locations that the last run covered. */
  private checked = new Set<string>();
  /** The newest check of each location. An older one that ends later shows nothing. */
  private readonly newest = new Map<string, symbol>();
  private runs = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly publisher: Publisher,
  ) {}

  async run(token?: CancellationToken, progress?: WorkDoneProgressReporter): Promise<WorkspaceSummary> {
    const { files, configs, folders } = this.workspace;
    const run = ++this.runs;
    const summary: WorkspaceSummary = { files: 0, findings: 0, skipped: [], isCancelled: false };
    let nextPause = 0;
    // Pausing lets the server see a cancellation, and answer a hover meanwhile.
    const isStopped = async (): Promise<boolean> => {
      if (performance.now() > nextPause) {
        await new Promise((resolve) => setTimeout(resolve));
        nextPause = performance.now() + 20;
      }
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
    const turn = Symbol();
    this.newest.set(location, turn);
    const show = (diagnostics: Diagnostic[]): void => {
      if (this.newest.get(location) === turn && !workspace.openAt(location)) publisher.publish(uri, diagnostics);
    };
    try {
      const analysis = (open && (await workspace.settledAnalysisOf(uri))) ?? (await this.analyseSaved(location));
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

  private async analyseSaved(location: string): Promise<Analysis> {
    const uri = uriOf(location);
    const { text } = decode(await this.workspace.files.read(location));
    const environment = await this.workspace.environmentOf(uri);
    this.publisher.publishConfig(environment.config);
    const analysis = this.workspace.analyse(TextDocument.create(uri, 'perl', 0, text), environment);
    const { perl } = analysis;
    return perl && environment.place
      ? { ...analysis, perl: await this.workspace.project.settle(perl, environment.place, false) }
      : analysis;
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
