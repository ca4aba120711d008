// VS Code for the web: the extension comes over HTTP, and runs in a worker of the page.
import { once } from 'node:events';
import { cpSync, readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { installExtension } from '../../scripts/lib/code-server.mjs';

function unpack(vsix) {
  const profile = join(dirname(vsix), 'unpacked');
  installExtension(profile, vsix);
  const name = readdirSync(join(profile, 'extensions')).find((it) => it.startsWith('perl-file-io'));
  return join(profile, 'extensions', name);
}

async function serve(folder) {
  const server = createServer(({ url }, response) => {
    readFile(join(folder, new URL(url, 'http://127.0.0.1').pathname)).then(
      (bytes) => response.writeHead(200, { 'content-type': 'text/javascript' }).end(bytes),
      () => response.writeHead(404).end(),
    );
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return server.address().port;
}

/** Runs in the page. The editor takes web extensions only from the options in its HTML. */
function addToEditorOptions(extension) {
  const { document, MutationObserver } = globalThis;
  new MutationObserver((_, observer) => {
    const { dataset } = document.getElementById('vscode-workbench-web-configuration') ?? {};
    if (!dataset) return;
    observer.disconnect();
    dataset.settings = JSON.stringify({
      ...JSON.parse(dataset.settings),
      developmentOptions: { extensions: [extension] },
    });
  }).observe(document, { childList: true, subtree: true });
}

/** Gives the payload that runs the suite. */
export async function loadInBrowser(page, host, vsix, suite) {
  const folder = unpack(vsix);
  cpSync(suite, join(folder, 'suite.js'));
  // Behind code-server's proxy the files have the origin of the editor, which its content policy asks for.
  const path = `/proxy/${await serve(folder)}`;
  await page.addInitScript(addToEditorOptions, { scheme: 'http', authority: host, path });
  return { extensionDevelopmentPath: `http://${host}${path}`, extensionTestsPath: `http://${host}${path}/suite.js` };
}
