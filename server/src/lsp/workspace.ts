import {
  MessageType,
  ShowMessageNotification,
  type Connection,
  type InitializeParams,
  type TextDocuments,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { isForeignCgi } from '../common/cgi';
import { Refusal } from '../common/refusal';
import { PerlDocument } from '../features/document';
import { CONFIG_NAME } from '../project/configFile';
import { Configs } from '../project/configs';
import { readable } from '../project/encoding';
import { parentOf, pathBelow, reasonOf, type Files } from '../project/files';
import { rootFor } from '../project/place';
import { needsOf, Project } from '../project/project';
import { Baselines, entriesFor } from './baselines';
import { environmentFrom, type Environment } from './environment';
import { isOnDisk, locationOf, uriOf, withoutQuery } from './locations';
import { WRITE_FILE, type InitializationOptions } from './protocol';

/** A text with its analysis, or with the reason why it has none. */
export interface Analysis {
  source: TextDocument;
  perl?: PerlDocument;
  skipped?: string;
  isExcluded?: boolean;
  /** What the baseline has for its file. */
  oldEntries?: readonly string[];
}

/** What only Node can give. */
export interface Host {
  disk: Files;
  isOnWindows: boolean;
  replaceFile(location: string, expected: Uint8Array | undefined, bytes: Uint8Array): void;
  /** The URI of the folder that has a page for each rule. */
  ruleDocs: string;
}

interface Entry {
  text: string;
  environment: Environment;
  analysis: Analysis;
  /** The question to the project that the context of the analysis answers. */
  answered?: string;
}

/** A project whose files never stop changing must not hold up an answer. */
const MAX_ROUNDS = 5;

/** In a text of this length, to walk all the callers of a sub again would be felt at each key. */
const DRAFT_LENGTH = 150_000;

export function isConfigFile(uri: string): boolean {
  return withoutQuery(uri).endsWith(`/${CONFIG_NAME}`);
}

/** The open documents, the folders and their settings. Each version of a document is analysed once. */
export class Workspace {
  configs: Configs;
  baselines: Baselines;
  /** The files that a configuration has named, which can have any name. */
  readonly consulted = new Set<string>();
  folders: string[];
  project: Project;
  /** Its libraries are summed up for audits, and only once one asks. */
  auditedProject: Project;
  /** For a client that sends its settings, and cannot be asked for them. */
  pushedSettings: unknown;
  isShutDown = false;
  /** To be called once the server itself has changed a configuration file. */
  onSettingsChange = (): void => undefined;
  private readonly environments = new Map<string, Promise<Environment>>();
  private readonly analyses = new Map<string, Entry>();
  /** Counts the changes that may alter what the project answers. */
  projectVersion = 0;

  constructor(
    readonly connection: Connection,
    readonly documents: TextDocuments<TextDocument>,
    readonly files: Files,
    readonly client: InitializeParams,
    readonly options: InitializationOptions,
    readonly host?: Host,
  ) {
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- a simple client sends nothing else
    const root = client.rootUri ?? (client.rootPath && uriOf(client.rootPath));
    const uris = client.workspaceFolders?.length ? client.workspaceFolders.map(({ uri }) => uri) : root ? [root] : [];
    this.folders = uris.flatMap((uri) => locationOf(uri) ?? []);
    this.configs = this.freshConfigs();
    this.baselines = new Baselines(files);
    this.project = this.freshProject();
    this.auditedProject = this.freshProject(true);
  }

  private freshProject(labelsValues = false): Project {
    return new Project(this.files, {
      labelsValues,
      unsavedText: (location) => this.openAt(location)?.getText(),
      isOnWindows: this.host?.isOnWindows,
    });
  }

  forgetProject(): void {
    this.project = this.freshProject();
    this.auditedProject = this.freshProject(true);
    this.projectVersion++;
  }

  /** Tells whether an open document may depend on the file that changed. */
  forgetFile(uri: string, isListed: boolean): boolean {
    const location = locationOf(uri);
    if (location !== undefined) this.auditedProject.forget(location, isListed);
    const mayMatter = location !== undefined && this.project.forget(location, isListed);
    if (mayMatter) this.projectVersion++;
    return mayMatter;
  }

  private freshConfigs(): Configs {
    return new Configs(
      this.files,
      (location) => this.openAt(location)?.getText(),
      (location) => this.consulted.add(location),
    );
  }

  /** Clients spell one URI in several ways, so this goes by the location. */
  openAt(location: string): TextDocument | undefined {
    const name = location.slice(-3);
    return this.documents
      .all()
      .find(({ uri }) => (withoutQuery(uri).endsWith(name) || /\W/.test(name)) && locationOf(uri) === location);
  }

  tell(text: string, type: MessageType = MessageType.Info): void {
    // VS Code would make a link of `[name](target)`.
    void this.connection.sendNotification(ShowMessageNotification.type, {
      type,
      message: readable(text).replaceAll('](', '] ('),
    });
  }

  async apply(edit: WorkspaceEdit): Promise<void> {
    const { applied, failureReason } = await this.connection.workspace.applyEdit(edit);
    if (!applied) throw new Error(failureReason ?? 'the editor refused the edit');
  }

  /** `before` is what the file is expected to hold; nothing for a new one. */
  async write(location: string, before: Uint8Array | undefined, after: Uint8Array): Promise<void> {
    if (this.host && isOnDisk(location)) this.host.replaceFile(location, before, after);
    else await this.connection.sendRequest(WRITE_FILE, { uri: uriOf(location), bytes: Array.from(after) });
  }

  forgetSettings(): void {
    this.baselines = new Baselines(this.files);
    this.configs = this.freshConfigs();
    this.environments.clear();
  }

  forget(uri: string): void {
    this.environments.delete(uri);
    this.analyses.delete(uri);
  }

  /** The folder from which a document's configuration is sought. An untitled one belongs to the first workspace folder. */
  folderOf(uri: string): string | undefined {
    const location = locationOf(uri);
    return location === undefined ? this.folders[0] : parentOf(location);
  }

  /** The innermost workspace folder that has a document. */
  rootOf(uri: string): string | undefined {
    const location = locationOf(uri);
    if (location === undefined) return this.folders[0];
    return this.folders.filter((it) => pathBelow(it, location)).sort((a, b) => b.length - a.length)[0];
  }

  async environmentOf(uri: string): Promise<Environment> {
    const { configs } = this;
    const loading = this.environments.get(uri) ?? this.loadEnvironment(uri);
    if (this.documents.get(uri)) this.environments.set(uri, loading);
    const environment = await loading;
    // The settings may have changed while they were being read.
    return configs === this.configs ? environment : this.environmentOf(uri);
  }

  private async loadEnvironment(uri: string): Promise<Environment> {
    const asked: Promise<unknown> | undefined = this.client.capabilities.workspace?.configuration
      ? this.connection.workspace.getConfiguration({ scopeUri: uri, section: 'perlFileIO' }).catch(() => undefined)
      : undefined;
    const folder = this.folderOf(uri);
    const config = await this.configs.inFolder(folder);
    const root = folder && (await rootFor(this.files, config, folder, this.rootOf(uri)));
    const place = folder && root ? { location: locationOf(uri), folder, root } : undefined;
    if (config.baseline) this.consulted.add(config.baseline.location);
    return environmentFrom(await this.baselines.of(config), (await asked) ?? this.pushedSettings, place);
  }

  /** The analysis of an open document, as it is once its settings are known. A draft will do for all but fixes. */
  async analysisOf(uri: string, takesDraft = true): Promise<Analysis | undefined> {
    if (isConfigFile(uri) || !this.documents.get(uri)) return undefined;
    const environment = await this.environmentOf(uri);
    const source = this.documents.get(uri);
    if (!source) return undefined;
    const known = this.analyses.get(uri);
    const isCurrent =
      known?.text === source.getText() && known.environment === environment && known.analysis.source === source;
    if (isCurrent && (takesDraft || !known.analysis.perl?.model.isDraft)) return known.analysis;
    this.analyses.delete(uri);
    const mayBeDraft = takesDraft && source.getText().length >= DRAFT_LENGTH;
    const analysis = this.analyse(source, environment, known?.analysis.perl, undefined, mayBeDraft);
    const answered = known?.environment === environment && analysis.perl ? known.answered : undefined;
    this.analyses.set(uri, { text: source.getText(), environment, analysis, answered });
    return analysis;
  }

  /** The same, once the project has told what it knows. `mayRename` is for fixes, and may take a search of all its files. */
  async settledAnalysisOf(uri: string, mayRename = false): Promise<Analysis | undefined> {
    let hasAsked = false;
    for (let round = 0; ; round++) {
      const analysis = await this.analysisOf(uri, false);
      const entry = this.analyses.get(uri);
      const place = entry?.environment.place;
      if (!analysis?.perl || !place || analysis.skipped || round >= MAX_ROUNDS) return analysis;
      if (entry.analysis !== analysis) continue;
      const needs = needsOf(analysis.perl, mayRename);
      // Another open file may have come to use a handle, and nothing counts such changes.
      const question = JSON.stringify([this.projectVersion, needs.code, needs.paths]);
      if (entry.answered === question && (needs.barewords.length === 0 || hasAsked)) return analysis;
      const known = analysis.perl.model.projectContext;
      const projectContext = await this.project.projectContextOf(place, needs, known);
      if (this.analyses.get(uri) !== entry || entry.analysis !== analysis || entry.text !== analysis.source.getText())
        continue;
      entry.answered = question;
      hasAsked = true;
      if (projectContext !== known)
        entry.analysis = this.analyse(analysis.source, entry.environment, analysis.perl, projectContext);
    }
  }

  analyse(
    source: TextDocument,
    environment: Environment,
    earlier?: PerlDocument,
    projectContext = earlier?.model.projectContext,
    mayBeDraft = false,
  ): Analysis {
    const { config, settings } = environment;
    const text = source.getText();
    if (isForeignCgi(withoutQuery(source.uri), text))
      return { source, skipped: 'its #! line names another language', isExcluded: true };
    try {
      const isExcluded = config.excludes(locationOf(source.uri) ?? '');
      const skipped = isExcluded ? `excluded by ${CONFIG_NAME}` : undefined;
      const perl = new PerlDocument(text, settings, earlier, projectContext, mayBeDraft);
      return { source, perl, skipped, isExcluded, oldEntries: entriesFor(environment) };
    } catch (error) {
      if (error instanceof Refusal) return { source, skipped: error.message };
      this.connection.console.error(`${source.uri}: ${(error as Error).stack ?? reasonOf(error)}`);
      return { source, skipped: `internal error: ${reasonOf(error)}` };
    }
  }
}
