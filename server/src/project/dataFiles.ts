// What lies at the constant paths of a script. Only the start of a file is ever read.
import { memoize } from '../common/collections';
import type { Head, OnDisk } from '../model/projectContext';
import { lastName } from '../model/queries/dataFiles';
import { decode, readable, type Decoded } from './encoding';
import { childOf, forgetBelow, parentOf, remembered, type Files, type FolderEntry } from './files';
import { Folders, type Lookup } from './folders';
import { indexOf, nearestName } from './nearMiss';
import { locationsFor, type ProjectPlace } from './place';

const HEAD_LENGTH = 4096;
const KEPT_LINES = 5;

const namesNear = memoize((entries: ReadonlyMap<string, FolderEntry>) => indexOf([...entries.keys()]));

export class DataFiles {
  private readonly known = new Map<string, Promise<OnDisk | undefined>>();

  constructor(
    private readonly files: Files,
    private readonly folders: Folders,
  ) {}

  async at(place: ProjectPlace, path: string): Promise<OnDisk | undefined> {
    const lookups: Lookup[] = [];
    for (const location of locationsFor(place, path)) {
      const found = await this.folders.lookUp(place.root, location);
      if (found.kind === 'folder') return (await this.isLink(location)) ? undefined : { kind: 'folder' };
      if (found.kind === 'file') return remembered(this.files, this.known, location, () => this.describe(location));
      lookups.push(found);
    }
    for (const found of lookups) {
      // It may be there after all, on a file system that ignores case.
      if (found.kind !== 'missing' || (await this.files.exists(found.location))) return undefined;
    }
    for (const found of lookups) {
      const miss = found.kind === 'missing' ? await this.nearMiss(place.root, found) : undefined;
      if (miss) return miss;
    }
    return undefined;
  }

  private async isLink(location: string): Promise<boolean> {
    const entries = await this.folders.entriesOf(parentOf(location) ?? location);
    return entries?.get(lastName(location))?.isLink === true;
  }

  private async nearMiss(
    root: string,
    { folder, name, rest }: Extract<Lookup, { kind: 'missing' }>,
  ): Promise<OnDisk | undefined> {
    const entries = await this.folders.entriesOf(folder);
    const miss = entries && nearestName(name, namesNear(entries)(name), rest.length === 0);
    const { kind } = await this.folders.lookUp(root, miss && childOf(folder, [miss.meant, ...rest].join('/')));
    const fits = kind === 'file' || (kind === 'folder' && miss?.slip === 'case');
    return miss && fits ? { kind: 'misspelled', written: name, ...miss } : undefined;
  }

  private async describe(location: string): Promise<OnDisk | undefined> {
    const size = await this.files.sizeOf(location).catch(() => undefined);
    if (size === undefined) return undefined;
    const bytes = await this.files.read(location, HEAD_LENGTH).catch(() => undefined);
    return { kind: 'file', location, size, head: bytes && headIn(bytes.subarray(0, HEAD_LENGTH), size > HEAD_LENGTH) };
  }

  forget(location: string): boolean {
    return forgetBelow(this.known, location);
  }
}

function headIn(bytes: Uint8Array, isCut: boolean): Head {
  const decoded = decode(bytes);
  // The cut may fall inside a character, or between CR and LF.
  const text = isCut ? decoded.text.slice(0, -4).replace(/\r$/, '') : decoded.text;
  const hasMark = decoded.head.length > 0;
  // eslint-disable-next-line no-control-regex -- they are what is sought
  if (/[\0-\x06]/.test(text)) return { encoding: 'binary', hasMark: false, lineEnds: undefined, lines: [] };
  const [end, other] = new Set(text.match(/\r\n?|\n/g));
  const lines = readable(text)
    .replace(/(?:\r\n?|\n)$/, '')
    .split(/\r\n?|\n/, KEPT_LINES);
  return {
    encoding: encodingOf(decoded.encoding, text, hasMark),
    hasMark,
    lineEnds: other ? 'mixed' : end === '\n' ? 'LF' : end === '\r' ? 'CR' : end ? 'CRLF' : undefined,
    lines: text === '' ? [] : lines,
  };
}

function encodingOf(encoding: Decoded['encoding'], text: string, hasMark: boolean): Head['encoding'] {
  if (encoding !== 'utf-8') return encoding === 'utf-16le' ? 'UTF-16LE' : 'UTF-16BE';
  if (readable(text) !== text) return '8-bit';
  return hasMark || /[\x80-\uffff]/.test(text) ? 'UTF-8' : 'ASCII';
}
