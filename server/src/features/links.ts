// The paths in a script that name a file of the project.
import { memoize } from '../common/collections';
import { Model } from '../model/model';
import type { OnDisk } from '../model/projectContext';
import { constantPaths, lastName, literalsOf } from '../model/queries/dataFiles';
import type { Span } from '../syntax/tree';

export interface PathLink {
  /** The path as it is written, without its quotes and its mode. */
  span: Span;
  file: Extract<OnDisk, { kind: 'file' }>;
}

export const pathLinks = memoize((model: Model): PathLink[] => {
  const { files } = model.projectContext;
  const links = new Map<number, PathLink>();
  for (const { use, path } of files.size > 0 ? constantPaths(model) : []) {
    const file = files.get(path);
    if (file?.kind !== 'file') continue;
    const text = literalsOf(model, use).findLast((it) => model.source(it).includes(lastName(path)));
    if (!text) continue;
    const written = model.source(text);
    const start = text.start + (/^\s*\+?[<>]*\s*/.exec(written)?.[0].length ?? 0);
    links.set(start, { span: { start, end: text.start + written.trimEnd().length }, file });
  }
  return [...links.values()];
});
