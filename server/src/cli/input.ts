// Standard input as the text to work on.
import { MAX_SIZE, TOO_LARGE } from '../features/document';
import { UsageError } from './terminal';

export function refuseMixedInput(paths: string[], stdinFilename: string | undefined): void {
  if (paths.includes('-') && paths.length > 1) throw new UsageError('- cannot go with other paths');
  if (stdinFilename && !paths.includes('-')) throw new UsageError('--stdin-filename needs - as the path');
}

/** A filter hands on what is too large, since an editor puts the output in place of its buffer. */
export async function readInput(isFilter: boolean): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MAX_SIZE && !isFilter) break;
    if (size > MAX_SIZE) process.stdout.write(Buffer.concat(chunks.splice(0)));
  }
  if (size > MAX_SIZE) throw new UsageError(`standard input is ${TOO_LARGE}`);
  return Buffer.concat(chunks);
}
