import { spawn } from 'node:child_process';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { cli } from '../../bench/lib/corpus.mjs';

/** A client of the built server, over standard input and output. */
export async function startServer({ capabilities = {}, settings = () => ({}), nodeFlags = [], ...initialize } = {}) {
  const child = spawn(process.execPath, [...nodeFlags, cli, 'server', '--stdio'], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const received = [];
  let wake = () => {};
  connection.onNotification((method, params) => {
    received.push({ method, params });
    wake();
  });
  connection.onRequest((method, params) => (method === 'workspace/configuration' ? params.items.map(settings) : null));
  connection.listen();
  const notify = (method, params) => connection.sendNotification(method, params);
  const request = (method, ...rest) => connection.sendRequest(method, ...rest);
  const initialized = await request('initialize', { processId: null, rootUri: null, capabilities, ...initialize });
  await notify('initialized', {});

  /** Takes the first notification of a kind that passes a test, waiting for it if need be. */
  async function next(method, test = () => true) {
    for (;;) {
      const index = received.findIndex((it) => it.method === method && test(it.params));
      if (index >= 0) return received.splice(index, 1)[0].params;
      await new Promise((resolve) => (wake = resolve));
    }
  }
  const published = async (uri, version) => {
    const isWanted = (it) => it.uri === uri && (version === undefined || it.version === version);
    return (await next('textDocument/publishDiagnostics', isWanted)).diagnostics;
  };
  return {
    child,
    connection,
    received,
    initialized,
    notify,
    request,
    next,
    published,
    open(uri, text) {
      notify('textDocument/didOpen', { textDocument: { uri, languageId: 'perl', version: 1, text } });
      return published(uri, 1);
    },
    change: (uri, version, change) =>
      notify('textDocument/didChange', { textDocument: { uri, version }, contentChanges: [change] }),
    stop() {
      connection.dispose();
      child.kill();
    },
  };
}

export const asDocument = (text) => TextDocument.create('', 'perl', 0, text);

export const edited = (text, edits) => TextDocument.applyEdits(asDocument(text), edits);
