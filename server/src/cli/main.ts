#!/usr/bin/env node
// The server and the other commands are bundled apart, so that neither waits for the code of the other to load.
const [command, ...flags] = process.argv.slice(2);
const isServer =
  command === 'server' &&
  flags.includes('--stdio') &&
  /^(?: --stdio| --clientProcessId[= ]\d+)+$/.test(` ${flags.join(' ')}`);

void (isServer ? import('../lsp/node') : import('./commands'));
