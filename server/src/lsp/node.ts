import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createConnection } from 'vscode-languageserver/node';
import { disk } from '../disk/disk';
import { replaceFile } from '../disk/replaceFile';
import { serve } from './server';

const connection = createConnection();
process.on('unhandledRejection', (error) => {
  connection.console.error(error instanceof Error ? (error.stack ?? error.message) : String(error));
});
serve(connection, {
  disk,
  replaceFile,
  isOnWindows: process.platform === 'win32',
  ruleDocs: pathToFileURL(join(__dirname, '..', 'docs', 'rules')).href,
});
