import { normalize, sep } from 'node:path';
import { digestOf, fingerprintOf } from '../../project/baseline';
import type { FileResult } from '../checkFile';
import { toJson } from './json';
import { pathInRepository } from './repository';

const SEVERITIES = { error: 'major', warning: 'minor', hint: 'info' };

/** A Code Quality report. GitLab shows one finding for each fingerprint, so lines that are alike are numbered. */
export function asGitLab(results: FileResult[]): string {
  const issues = results.flatMap(({ file, location, findings }) => {
    const path = pathInRepository(location) ?? normalize(file).replaceAll(sep, '/');
    const counts = new Map<string, number>();
    return findings.map((finding) => {
      const own = fingerprintOf(finding);
      const count = (counts.get(own) ?? 0) + 1;
      counts.set(own, count);
      return {
        description: finding.message,
        check_name: finding.rule,
        fingerprint: digestOf(JSON.stringify([path, own, count])).slice(0, 32),
        severity: SEVERITIES[finding.level],
        location: { path, lines: { begin: finding.line, end: finding.endLine } },
      };
    });
  });
  return toJson(issues);
}
