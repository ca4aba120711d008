import type { Connection, InitializeParams, TextDocuments } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { Refusal } from '../common/refusal';
import { PerlDocument } from '../features/document';
import type { Settings } from '../features/settings';
import { CONFIG_NAME } from '../project/configFile';
import { Configs, type Config } from '../project/configs';
import { isForeignCgi } from '../project/discovery';
import { parentOf, pathBelow, reasonOf, type Files } from '../project/files';
import { LEVELS, type Level } from '../rules/rule';
import { locationOf } from './locations';
import type { InitializationOptions } from './protocol';

/** A text with its analysis, or with the reason why it has none. */
export interface Analysis {
  source: TextDocument;
  perl?: PerlDocument;
  skipped?: string;
  isExcluded?: boolean;
}

/** What only Node can give. */
export interface Host {
  disk: Files;
  replaceFile(location: string, expected: Uint8Array | undefined, bytes: Uint8Array): void;
  /** The URI of the folder that has a page for each rule. */
  ruleDocs: string;
}

interface Environment {
  config: Config;
  settings: Settings;
  inlayHints: boolean;
  snippets: boolean;
}

export function isConfigFile(uri: string): boolean {
  return uri.endsWith(`/${CONFIG_NAME}`);
}

/** The open documents, the folders and their settings. Each version of a document is analysed once. */
export class Workspace {
  configs: Configs;
  folders: string[];
  private readonly environments = new Map<string, Promise<Environment>>();
  private readonly analyses = new Map<string, { text: string; environment: Environment; analysis: Analysis }>();

  constructor(
    readonly connection: Connection,
    readonly documents: TextDocuments<TextDocument>,
    readonly files: Files,
    readonly client: InitializeParams,
    readonly options: InitializationOptions,
    readonly host?: Host,
  ) {
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- a simple client sends nothing else
    const uris = client.workspaceFolders?.map(({ uri }) => uri) ?? (client.rootUri ? [client.rootUri] : []);
    this.folders = uris.flatMap((uri) => locationOf(uri) ?? []);
    this.configs = this.freshConfigs();
  }

  private freshConfigs(): Configs {
    return new Configs(this.files, (location) => this.openAt(location)?.getText());
  }

  /** Clients spell one URI in several ways, so this goes by the location. */
  openAt(location: string): TextDocument | undefined {
    const name = location.slice(-3);
    return this.documents
      .all()
      .find(({ uri }) => (uri.endsWith(name) || /\W/.test(name)) && locationOf(uri) === location);
  }

  forgetSettings(): void {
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

  environmentOf(uri: string): Promise<Environment> {
    const environment = this.environments.get(uri) ?? this.loadEnvironment(uri);
    if (this.documents.get(uri)) this.environments.set(uri, environment);
    return environment;
  }

  private async loadEnvironment(uri: string): Promise<Environment> {
    const asked: Promise<unknown> | undefined = this.client.capabilities.workspace?.configuration
      ? this.connection.workspace.getConfiguration({ scopeUri: uri, section: 'perlFileIO' }).catch(() => undefined)
      : undefined;
    const config = await this.configs.inFolder(this.folderOf(uri));
    const { rules, inlayHints, snippets } = ((await asked) ?? {}) as Record<string, unknown>;
    const personal = Object.entries(rules ?? {}).filter(([, level]) => LEVELS.includes(level as Level));
    const levels = { ...(Object.fromEntries(personal) as Settings['levels']), ...config.settings.levels };
    return {
      config,
      settings: { ...config.settings, levels },
      inlayHints: inlayHints !== false,
      snippets: snippets !== false,
    };
  }

  /** The analysis of an open document, as it is once its settings are known. */
  async analysisOf(uri: string): Promise<Analysis | undefined> {
    if (isConfigFile(uri) || !this.documents.get(uri)) return undefined;
    const environment = await this.environmentOf(uri);
    const source = this.documents.get(uri);
    if (!source) return undefined;
    const known = this.analyses.get(uri);
    if (known?.text === source.getText() && known.environment === environment && known.analysis.source === source) {
      return known.analysis;
    }
    this.analyses.delete(uri);
    const analysis = this.analyse(source, environment, known?.analysis.perl);
    this.analyses.set(uri, { text: source.getText(), environment, analysis });
    return analysis;
  }

  analyse(source: TextDocument, { config, settings }: Environment, earlier?: PerlDocument): Analysis {
    const text = source.getText();
    if (isForeignCgi(source.uri, text))
      return { source, skipped: 'its #! line names another language', isExcluded: true };
    try {
      const isExcluded = config.excludes(locationOf(source.uri) ?? '');
      const skipped = isExcluded ? `excluded by ${CONFIG_NAME}` : undefined;
      return { source, perl: new PerlDocument(text, settings, earlier), skipped, isExcluded };
    } catch (error) {
      if (error instanceof Refusal) return { source, skipped: error.message };
      this.connection.console.error(`${source.uri}: ${(error as Error).stack ?? reasonOf(error)}`);
      return { source, skipped: `internal error: ${reasonOf(error)}` };
    }
  }
}
