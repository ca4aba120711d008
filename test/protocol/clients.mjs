import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';
import { asDocument, startServer } from '../support/protocol.mjs';
import { scratch } from '../support/scratch.mjs';

export const LITERALS = { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } };
export const FULL = {
  workspace: {
    applyEdit: true,
    configuration: true,
    workspaceFolders: true,
    didChangeWatchedFiles: { dynamicRegistration: true },
    workspaceEdit: { documentChanges: true },
  },
  textDocument: {
    publishDiagnostics: { relatedInformation: true, codeDescriptionSupport: true },
    hover: { contentFormat: ['markdown'] },
    completion: { completionItem: { snippetSupport: true, documentationFormat: ['markdown'] } },
    signatureHelp: { signatureInformation: { documentationFormat: ['markdown'] } },
    codeAction: { ...LITERALS, isPreferredSupport: true, dataSupport: true, resolveSupport: { properties: ['edit'] } },
  },
};

export async function start(options) {
  const server = await startServer(options);
  onTestFinished(server.stop);
  return server;
}

export async function startIn(files, { roots = [''], ...options } = {}) {
  const folder = scratch(files);
  const uriOf = (name) => pathToFileURL(join(folder, name)).href;
  const workspaceFolders = roots.map((name) => ({ uri: uriOf(name), name }));
  return { ...(await start({ capabilities: FULL, workspaceFolders, ...options })), folder, uriOf };
}

export const codes = (diagnostics) => diagnostics.map(({ code }) => code);

/** Waits until a document has just these findings, and forgets all that came before. */
export async function comesTo(server, uri, ...rules) {
  for (;;) {
    const diagnostics = await server.published(uri);
    if (codes(diagnostics).join() === rules.join()) return diagnostics;
  }
}

export async function ask(server, method, marked, uri = `untitled:${method}${marked.length}`) {
  await server.open(uri, marked.replace('‸', ''));
  const position = asDocument(marked).positionAt(marked.indexOf('‸'));
  return server.request(`textDocument/${method}`, { textDocument: { uri }, position });
}

export function actionsAt(server, uri, only) {
  const start = { line: 0, character: 1 };
  return server.request('textDocument/codeAction', {
    textDocument: { uri },
    range: { start, end: start },
    context: { diagnostics: [], only },
  });
}
