import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { nearest } from '../common/spelling';
import { disk, plainReason, readPlainFile, statOf } from '../disk/disk';
import { PerlDocument } from '../features/document';
import { explain, topics } from '../features/explain';
import { explainPrinted, recognise } from '../features/explainMessage';
import { decode } from '../project/encoding';
import { UNKNOWN_MESSAGE } from '../reference/messages';
import { GROUPS, RULES } from '../rules/catalogue';
import { brief } from '../rules/rule';
import { newProject } from './checkFile';
import { readInput } from './input';
import { jobsFor } from './jobs';
import { UsageError, complain, printable } from './terminal';

/** The words are a topic, or a message that the shell has taken apart. */
export async function explainWords(words: string[]): Promise<void> {
  const given = words.length === 0 || words.join() === '-' ? await pipedText(words.length > 0) : words.join(' ');
  const text = given.trim() === '' && words.length === 0 ? listRules() : await explainText(given.trim());
  process.stdout.write(`${text}\n`);
}

/** A caller may leave a pipe open and never write to it, and then wants the list. */
const PATIENCE = 1000;

async function pipedText(isAsked: boolean): Promise<string> {
  const { stdin } = process;
  if (!isAsked && stdin.isTTY) return '';
  const isReady =
    isAsked || (await Promise.race([once(stdin, 'readable'), setTimeout(PATIENCE, undefined, { ref: false })]));
  if (isReady) return decode(await readInput(false)).text;
  stdin.destroy();
  return '';
}

async function explainText(output: string): Promise<string> {
  const printed = RULES.has(output) || topics().has(output) ? [] : recognise(output);
  if (printed.length > 0) return (await explainPrinted(printed, openScript)).split('\n').map(printable).join('\n');
  // A topic may have its arguments, but no sentence after them.
  const known = /\)\s+\w/.test(output) ? undefined : explain(output);
  if (known !== undefined) return known;
  if (/\s|^$/.test(output)) throw new UsageError(UNKNOWN_MESSAGE);
  const meant = nearest(brief(output), [...RULES.keys(), ...topics().keys()]) ?? '';
  throw new UsageError(`there is no rule or topic "${brief(output)}". Did you mean "${meant}"?`);
}

async function openScript(file: string): Promise<PerlDocument | undefined> {
  try {
    const [job] = statOf(file)?.isFile() ? await jobsFor([file], { allRules: true }) : [];
    if (!job) return undefined;
    const alone = new PerlDocument(decode(readPlainFile(job.location)).text, job.settings);
    return await newProject(disk).settle(alone, job.place, false);
  } catch (error) {
    complain(`could not check ${file}: ${plainReason(error)}`);
    return undefined;
  }
}

function listRules(): string {
  const groups = [...GROUPS].map(([title, rules]) =>
    [title, ...rules.map(({ id, level, summary }) => `  ${id.padEnd(22)} ${level.padEnd(8)} ${summary}`)].join('\n'),
  );
  return groups.join('\n\n');
}
