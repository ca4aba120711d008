// The baselines that configurations name: reading them, and what they say of a document.
import { cached } from '../common/collections';
import { MAX_SIZE, type PerlDocument } from '../features/document';
import type { Finding } from '../features/findings';
import { Marks, marksOf } from '../features/marks';
import { isMostlyNotPerl } from '../model/queries/language';
import { keyIn, match, parseBaseline, staleAmong, type Baseline } from '../project/baseline';
import type { Config } from '../project/configs';
import { reasonOf, type Files } from '../project/files';
import type { Environment } from './environment';

export class Baselines {
  private readonly known = new Map<string, Promise<Baseline>>();

  constructor(private readonly files: Files) {}

  private at(location: string): Promise<Baseline> {
    return cached(this.known, location, async () => {
      const size = await this.files.sizeOf(location);
      // With a length, a file is read past the limit that holds for Perl.
      return parseBaseline(location, await this.files.read(location, size > MAX_SIZE ? size : undefined));
    });
  }

  /** One that cannot be used is a problem of the configuration. */
  async of(config: Config): Promise<Pick<Environment, 'config' | 'baseline'>> {
    if (!config.baseline) return { config, baseline: undefined };
    try {
      return { config, baseline: await this.at(config.baseline.location) };
    } catch (error) {
      const problem = { at: config.baseline.at, message: `The baseline cannot be used: ${reasonOf(error)}.` };
      return { config: { ...config, problems: [...config.problems, problem] }, baseline: undefined };
    }
  }
}

export function entriesFor({ baseline, place }: Environment): readonly string[] {
  return (
    (baseline && place?.location !== undefined ? baseline.files.get(keyIn(baseline, place.location)) : undefined) ?? []
  );
}

function matchIn(
  document: PerlDocument,
  entries: readonly string[],
): ReturnType<typeof match<Marks & { finding: Finding }>> {
  const findings = entries.length > 0 ? document.findings : [];
  return match(
    entries,
    findings.map((finding) => ({ ...marksOf(document, finding), finding })),
  );
}

export function oldFindings(document: PerlDocument, entries: readonly string[] = []): Set<Finding> {
  return new Set([...matchIn(document, entries).known].map(({ finding }) => finding));
}

/** Nothing is stale where a finding may only be out of sight. */
export function staleIn(document: PerlDocument, environment: Environment): string[] {
  const { config, place, settings } = environment;
  const { model } = document;
  const isJudged =
    model.tree.unparsed.length === 0 && !isMostlyNotPerl(model) && place?.readsData === config.readDataFiles;
  return isJudged ? staleAmong(matchIn(document, entriesFor(environment)).unmatched, settings) : [];
}
