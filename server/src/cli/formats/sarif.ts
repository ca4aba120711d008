import { pathToFileURL } from 'node:url';
import { version } from '../../../../package.json';
import { describeRule } from '../../features/explain';
import { percentEncoded } from '../../project/encoding';
import { RULES } from '../../rules/catalogue';
import type { FileResult, Related, Reported } from '../checkFile';
import type { Place } from '../places';
import { toJson } from './json';
import { pathInRepository } from './repository';

const LEVELS = { error: 'error', warning: 'warning', hint: 'note', off: 'warning' };

function uriOf(location: string): string {
  return pathInRepository(location)?.split('/').map(percentEncoded).join('/') ?? pathToFileURL(location).href;
}

function physicalLocation(location: string, place?: Place): object {
  const region = place && {
    startLine: place.line,
    startColumn: place.column,
    endLine: place.endLine,
    endColumn: place.endColumn,
  };
  return { physicalLocation: { artifactLocation: { uri: uriOf(location) }, region } };
}

/** In SARIF, brackets can start a link, and braces a placeholder. */
const escaped = (text: string): string => text.replace(/\[(?=.*\]\()|\](?=\()/g, '\\$&').replace(/[{}]/g, '$&$&');

const asMessage = (text: string): object => ({ text: escaped(text) });

const CAUSE_ID = 1;

/** GitHub shows a related location only where the message links to it. */
function messageOf({ message, cause }: Reported): object {
  return { text: escaped(message) + (cause ? ` See [the cause](${String(CAUSE_ID)}).` : '') };
}

const placed = (file: string, step: Related): object => ({
  ...physicalLocation(step.location ?? file, step),
  message: asMessage(step.message),
});

function codeFlowsOf(file: string, { cause, steps }: Reported): object[] | undefined {
  const locations = cause && steps && [cause, ...steps].map((step) => ({ location: placed(file, step) }));
  return locations && [{ threadFlows: [{ locations }] }];
}

export function asSarif(files: FileResult[]): string {
  const ids = [...RULES.keys()];
  const rules = [...RULES.values()].map((rule) => ({
    id: rule.id,
    shortDescription: { text: rule.summary },
    fullDescription: { text: rule.why },
    help: { text: rule.why, markdown: describeRule(rule) },
    defaultConfiguration: { enabled: rule.level !== 'off', level: LEVELS[rule.level] },
  }));
  const results = files.flatMap(({ location, findings }) =>
    findings.map((finding) => ({
      ruleId: finding.rule,
      ruleIndex: ids.indexOf(finding.rule),
      level: LEVELS[finding.level],
      message: messageOf(finding),
      locations: [physicalLocation(location, finding)],
      relatedLocations: finding.cause && [{ id: CAUSE_ID, ...placed(location, finding.cause) }],
      codeFlows: codeFlowsOf(location, finding),
    })),
  );
  const failures = files.flatMap(({ location, skipped, notFixed }) => {
    const reason = skipped ?? notFixed;
    return reason ? [{ level: 'warning', message: asMessage(reason), locations: [physicalLocation(location)] }] : [];
  });
  const run = {
    tool: { driver: { name: 'perl-file-io', version, rules } },
    columnKind: 'unicodeCodePoints',
    // GitHub may refuse a run that failed, and one skipped file leaves the results of the others true.
    invocations: [{ executionSuccessful: true, toolExecutionNotifications: failures }],
    results,
  };
  const $schema = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';
  return toJson({ $schema, version: '2.1.0', runs: [run] });
}
