import type { ExtensionContext } from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { startExtension, type Api } from './extension';

export { deactivate } from './extension';

export function activate(context: ExtensionContext): Promise<Api> {
  const server = { module: context.asAbsolutePath('dist/server.js'), transport: TransportKind.ipc };
  return startExtension(context, (id, name, options) => new LanguageClient(id, name, server, options));
}
