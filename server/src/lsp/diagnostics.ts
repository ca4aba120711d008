import { DiagnosticSeverity, MessageType, type Diagnostic } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { noticesIn, type Notice } from '../features/notices';
import { Typing } from '../features/typing';
import { NO_CONFIG, type Config } from '../project/configs';
import { reasonOf } from '../project/files';
import { oldFindings } from './baselines';
import { SOURCE, toDiagnostic, toRange } from './convert';
import { locationOf, uriOf } from './locations';
import { LINKS_CHANGED, PREVIEW_SCHEME, STATUS, type FileStatus } from './protocol';
import { isConfigFile, type Analysis, type Workspace } from './workspace';

/** The old side of a diff, or a preview: its findings would stand twice in the list of problems. */
const IS_COPY = new RegExp(
  `^(?:git|gitfs|gitlens|git-graph|review|pr|vscode-bulkeditpreview[\\w-]*|vscode-local-history|${PREVIEW_SCHEME}):`,
);
const MAX_DELAY = 100;
const PROJECT_DELAY = 200;
/** After so many milliseconds without a key, a draft is made exact. */
const DRAFT_LIFE = 400;
/** After so many milliseconds without a key, a statement is judged if it could end as it stands. */
const REST = 2000;

type Timer = ReturnType<typeof setTimeout>;

const noticesOf = ({ perl, skipped, oldEntries }: Analysis): Notice[] =>
  perl && !skipped ? noticesIn(perl, oldFindings(perl, oldEntries)) : [];

/** Sends diagnostics, for the newest text only. */
export class Publisher {
  /** The newest check of each document, until it has shown its result. An older one shows nothing. */
  private readonly due = new Map<string, Timer>();
  private readonly typings = new Map<string, Typing>();
  private readonly rests = new Map<string, Timer>();
  private readonly drafts = new Map<string, Timer>();
  private readonly shown = new Map<string, WeakRef<Analysis>>();
  private lastSent: Promise<void> | undefined;
  private projectTimer: Timer | undefined;
  private readonly durations = new Map<string, number>();
  private readonly skipReasons = new Map<string, string | undefined>();
  /** The problems last shown for each configuration file. */
  private readonly configProblems = new Map<string, string>();

  constructor(private readonly workspace: Workspace) {}

  noteEdit(uri: string, text: string): void {
    const typing = this.typings.get(uri) ?? new Typing(text);
    this.typings.set(uri, typing);
    typing.follow(text);
    this.schedule(uri);
  }

  /** Shows what was held back while a statement was typed. */
  rest(uri: string): void {
    this.typings.get(uri)?.rest();
    this.schedule(uri);
  }

  /** The user has stopped typing for a while. */
  private pause(uri: string): void {
    this.typings.get(uri)?.pause();
    this.schedule(uri);
  }

  /** An editor asks for actions wherever the cursor goes. */
  noteCursor(uri: string, offset: number): void {
    if (this.typings.get(uri)?.moveTo(offset)) this.schedule(uri);
  }

  /** Waits just long enough for the edits that are already on their way. A slow document waits longer. */
  schedule(uri: string): void {
    clearTimeout(this.due.get(uri));
    clearTimeout(this.rests.get(uri));
    clearTimeout(this.drafts.get(uri));
    const delay = Math.min((this.durations.get(uri) ?? 0) / 50, MAX_DELAY);
    const check: Timer = setTimeout(() => {
      this.publishOpen(uri, check).catch((error: unknown) => {
        if (this.due.get(uri) === check) this.due.delete(uri);
        this.fail(uri, error);
      });
    }, delay);
    this.due.set(uri, check);
  }

  /** Asks the project again for every open document, after a moment in which more changes can gather. */
  followProject(): void {
    this.projectTimer ??= setTimeout(() => {
      this.projectTimer = undefined;
      for (const uri of this.shown.keys()) this.settle(uri);
    }, PROJECT_DELAY);
  }

  private settle(uri: string): void {
    this.showSettled(uri).catch((error: unknown) => {
      this.fail(uri, error);
    });
  }

  private fail(uri: string, error: unknown): void {
    this.workspace.connection.console.error(`${uri}: ${(error as Error).stack ?? ''}`);
    this.publish(uri, [], `internal error: ${reasonOf(error)}`);
  }

  close(uri: string): void {
    clearTimeout(this.due.get(uri));
    clearTimeout(this.rests.get(uri));
    clearTimeout(this.drafts.get(uri));
    for (const map of [this.due, this.typings, this.rests, this.drafts, this.shown, this.durations, this.skipReasons])
      map.delete(uri);
    if (!isConfigFile(uri)) this.publish(uri, []);
  }

  private async publishOpen(uri: string, check: Timer): Promise<void> {
    const { config } = await this.workspace.environmentOf(uri);
    this.publishConfig(config);
    if (this.due.get(uri) !== check) return;
    const started = performance.now();
    const analysis = await this.workspace.analysisOf(uri);
    if (this.due.get(uri) !== check) return;
    this.due.delete(uri);
    if (!analysis || IS_COPY.test(uri)) return;
    // What the file alone shows does not wait for the project.
    this.show(uri, analysis);
    this.durations.set(uri, performance.now() - started);
    // The disk is read without a pause, so the diagnostics must be out before that starts.
    await this.lastSent;
    if (this.due.has(uri)) return;
    if (analysis.perl?.model.isDraft) this.drafts.set(uri, setTimeout(this.settle.bind(this, uri), DRAFT_LIFE));
    else await this.showSettled(uri);
  }

  private async showSettled(uri: string): Promise<void> {
    const settled = await this.workspace.settledAnalysisOf(uri);
    if (!settled || this.due.has(uri) || settled === this.shown.get(uri)?.deref()) return;
    this.show(uri, settled);
    // The protocol has no way to say that the links of a document have changed.
    if (this.workspace.options.isOwnClient) void this.workspace.connection.sendNotification(LINKS_CHANGED);
  }

  private show(uri: string, analysis: Analysis): void {
    this.shown.set(uri, new WeakRef(analysis));
    clearTimeout(this.rests.get(uri));
    const { perl, skipped, isExcluded } = analysis;
    const shown = perl && !skipped ? this.typings.get(uri)?.noticesOf(perl, noticesOf(analysis)) : undefined;
    this.publish(uri, this.diagnosticsOf(analysis, shown?.notices), skipped, isExcluded);
    if (shown?.isHeld) this.rests.set(uri, setTimeout(this.pause.bind(this, uri), REST));
  }

  diagnosticsOf(analysis: Analysis, notices = noticesOf(analysis)): Diagnostic[] {
    return notices.map((notice) =>
      toDiagnostic(analysis.source, notice, this.workspace.client, this.workspace.options.ruleDocs),
    );
  }

  publish(uri: string, diagnostics: Diagnostic[], skipped?: string, isExpected = false): void {
    const { connection, documents, options, isShutDown } = this.workspace;
    if (isShutDown) return;
    const version = documents.get(uri)?.version;
    this.lastSent = connection.sendDiagnostics({ uri, version, diagnostics });
    if (version === undefined || (this.skipReasons.has(uri) && this.skipReasons.get(uri) === skipped)) return;
    this.skipReasons.set(uri, skipped);
    if (options.isOwnClient) void connection.sendNotification(STATUS, { uri, skipped } satisfies FileStatus);
    else if (skipped && !isExpected) this.warn(`skipped ${locationOf(uri) ?? uri}: ${skipped}`);
  }

  publishConfig({ location, text, problems }: Config): void {
    const summary = JSON.stringify(problems);
    if (location === undefined || (this.configProblems.get(location) ?? '[]') === summary) return;
    this.configProblems.set(location, summary);
    const open = this.workspace.openAt(location);
    const source = TextDocument.create(open?.uri ?? uriOf(location), 'json', 0, text);
    const diagnostics = problems.map(({ at, message }) => {
      return { range: toRange(source, at), severity: DiagnosticSeverity.Error, source: SOURCE, message };
    });
    void this.workspace.connection.sendDiagnostics({ uri: source.uri, diagnostics });
    if (!open && problems[0]) this.warn(`${location}: ${problems[0].message}`);
  }

  /** Takes back the problems of some configuration files. Those that still apply are shown again when they are read. */
  forgetConfigs(isMeant: (location: string) => boolean): void {
    for (const location of [...this.configProblems.keys()].filter(isMeant)) {
      this.publishConfig({ ...NO_CONFIG, location });
      this.configProblems.delete(location);
    }
  }

  private warn(text: string): void {
    this.workspace.tell(`perl-file-io: ${text}`, MessageType.Warning);
  }
}
