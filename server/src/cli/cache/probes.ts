// A probe is a question that was put to the disk, with a digest of its answer and, for a read or a listing, a stamp.
import { createHash } from 'node:crypto';
import { cached } from '../../common/collections';
import { disk, readPlainFile } from '../../disk/disk';
import { MAX_SIZE } from '../../features/document';
import { reasonOf, type Files } from '../../project/files';
import { stampOf } from './stamps';

type Method = Exclude<keyof Files, 'remember'>;
type Question = [method: Method, location: string, headLength?: number];
type Probe = [digest: string, stamp: string, ...Question];
type Answer = Awaited<ReturnType<Files[Method]>>;

export const hashOf = (data: string | Uint8Array): string => createHash('sha256').update(data).digest('base64url');

function digestOf(answer: Answer): string {
  if (answer instanceof Uint8Array) return hashOf(answer);
  // A folder may list its entries in any order.
  if (Array.isArray(answer))
    return hashOf(
      answer
        .map((it) => JSON.stringify(it))
        .sort()
        .join(),
    );
  return String(answer);
}

/** What a link leads to can change while its folder does not. */
const hasLinks = (answer: Answer): boolean => Array.isArray(answer) && answer.some(({ isLink }) => isLink);

const headOf = (answer: Promise<Answer>, stamp = ''): Promise<[digest: string, stamp: string]> =>
  answer.then(
    (given) => [digestOf(given), hasLinks(given) ? '' : stamp],
    (error: unknown) => [`!${reasonOf(error)}`, ''],
  );

const probeOf = async (question: Question, answer: Promise<Answer>, stamp?: string): Promise<string> =>
  JSON.stringify([...(await headOf(answer, stamp)), ...question]);

/** One buffer for all files spares the collector, which would weigh on a run that the cache answers. */
let room: Buffer | undefined;

/** Whether the disk still gives the same answer. */
export async function holds(probe: string): Promise<boolean> {
  const [digest, stamp, method, location, headLength] = JSON.parse(probe) as Probe;
  if (stamp !== '' && stamp === stampOf(location)) return true;
  if (method !== 'read' || digest.startsWith('!'))
    return digest === (await headOf(disk[method](location, headLength)))[0];
  try {
    return (
      digest ===
      hashOf(readPlainFile(location, headLength ?? MAX_SIZE + 1, (room ??= Buffer.allocUnsafeSlow(MAX_SIZE + 1))))
    );
  } catch {
    return false;
  }
}

/** The size of a file follows from its bytes. */
export function withoutImplied(probes: readonly string[]): string[] {
  const parsed = probes.map((it) => JSON.parse(it) as Probe);
  const read = new Set(
    parsed.flatMap(([digest, , method, location, headLength]) =>
      method === 'read' && !headLength && !digest.startsWith('!') ? location : [],
    ),
  );
  return probes.filter((_, i) => parsed[i]?.[2] !== 'sizeOf' || !read.has(parsed[i][3]));
}

/** The disk, for one piece of work at a time, with a note of all that each has asked. */
export class Trail {
  private probes = new Set<string>();
  private readonly behind = new WeakMap<Promise<unknown>, ReadonlySet<string>>();
  private readonly firstProbes = new Map<string, string>();
  /** Once a file has changed under the run, what is kept of it may be of either version. */
  isSteady = true;

  readonly files: Files = {
    read: (location, headLength) => {
      // The stamp comes first, so that a write in between spoils it.
      const stamp = stampOf(location);
      const question: Question = headLength === undefined ? ['read', location] : ['read', location, headLength];
      return this.noting(question, disk.read(location, headLength), stamp);
    },
    list: (location) => {
      const stamp = stampOf(location);
      return this.noting(['list', location], disk.list(location), stamp);
    },
    exists: (location) => this.noting(['exists', location], disk.exists(location)),
    sizeOf: (location) => this.noting(['sizeOf', location], disk.sizeOf(location)),
    realLocationOf: (location) => this.noting(['realLocationOf', location], disk.realLocationOf(location)),
    remember: async (known, key, make) => {
      let answer = known.get(key);
      if (!answer) {
        const probes = new Set<string>();
        answer = this.following(probes, make);
        known.set(key, answer);
        this.behind.set(answer, probes);
      }
      try {
        return await answer;
      } finally {
        for (const probe of this.behind.get(answer) ?? []) this.probes.add(probe);
      }
    },
  };

  /** Does some work, and adds what it asks to `probes`. */
  async following<Result>(probes: Set<string>, work: () => Promise<Result>): Promise<Result> {
    const outer = this.probes;
    this.probes = probes;
    try {
      return await work();
    } finally {
      this.probes = outer;
    }
  }

  private async noting<Given extends Answer>(
    question: Question,
    answer: Promise<Given>,
    stamp?: string,
  ): Promise<Given> {
    const probe = await probeOf(question, answer, stamp);
    const first = cached(this.firstProbes, JSON.stringify(question), () => probe);
    this.isSteady &&= first === probe;
    this.probes.add(first);
    return answer;
  }
}
