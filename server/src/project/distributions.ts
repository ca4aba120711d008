import { readPerlVersion } from '../reference/perlVersions';
import { decode } from './encoding';
import { childOf, forgetBelow, parentOf, pathBelow, remembered, type Files } from './files';
import { Folders } from './folders';
import type { ProjectPlace } from './place';

// The oldest Perl that a distribution says it runs on.

const VERSION = String.raw`['"]?(v?5\.[\d._]*\d)`;

/** The files that can say it, the hand-written ones first. None is run. */
const DECLARATIONS: [name: string, pattern: RegExp][] = [
  ['cpanfile', new RegExp(String.raw`^\s*requires[\s(]*['"]perl['"]\s*(?:,|=>)\s*(?:['"]>=\s*)?${VERSION}`, 'm')],
  ['dist.ini', new RegExp(String.raw`^\s*perl\s*=\s*${VERSION}`, 'm')],
  ...['Makefile.PL', 'Build.PL'].map((name): [string, RegExp] => [
    name,
    new RegExp(
      String.raw`^[^#\n]*?(?:\b(?:MIN_PERL_VERSION|perl)['"]?\s*=>|\bperl_version[\s(]|^\s*(?:use|require)\s)\s*${VERSION}`,
      'm',
    ),
  ]),
  ['META.json', new RegExp(String.raw`"runtime"[^]*?"perl"\s*:\s*${VERSION}`)],
  ['META.yml', new RegExp(String.raw`^requires:[^]*?^\s+perl:\s*${VERSION}`, 'm')],
];
const MAX_READ = 65_536;

export class Distributions {
  private readonly declared = new Map<string, Promise<number | undefined>>();

  constructor(
    private readonly files: Files,
    private readonly folders: Folders,
  ) {}

  /** What the nearest folder says, from that of a file up to the top of its project. */
  async perlFor({ folder, root }: ProjectPlace): Promise<number | undefined> {
    for (let it: string | undefined = folder; it && (it === root || pathBelow(root, it)); it = parentOf(it)) {
      const entries = await this.folders.entriesOf(it);
      for (const [name, pattern] of DECLARATIONS.filter(([known]) => entries?.has(known))) {
        const location = childOf(it, name);
        const version = await remembered(this.files, this.declared, location, () => this.read(root, location, pattern));
        if (version !== undefined) return version;
      }
    }
    return undefined;
  }

  private async read(root: string, location: string, pattern: RegExp): Promise<number | undefined> {
    if ((await this.folders.lookUp(root, location)).kind !== 'file') return undefined;
    const bytes = await this.files.read(location, MAX_READ).catch(() => undefined);
    const text = bytes
      ? decode(bytes.subarray(0, MAX_READ))
          .text.replace(/[ \t]+/g, ' ')
          .replace(/\n\s*/g, (it) => it.slice(0, 1) + (it.endsWith(' ') ? ' ' : ''))
      : '';
    return readPerlVersion(pattern.exec(text)?.[1] ?? '');
  }

  forget(location: string): boolean {
    return forgetBelow(this.declared, location);
  }
}
