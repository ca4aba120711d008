import { memoize } from '../../common/collections';
import { WORKS_ON_FILES } from '../../reference/commands';
import type { IoCall } from '../facts/ioCall';
import { QUOTED } from '../facts/value';
import { shellCommandOf } from './commands';

// The files that a command line names, each as the key that a path to it would have.

export interface CommandFiles {
  programs: string[];
  /** Those that the shell makes, even if the program then fails. */
  redirected: string[];
  /** Those that the program makes. */
  made: string[];
  removed: string[];
  /** All its other words. */
  given: string[];
  /** Those of them that it copies or packs. */
  copied: string[];
  changesFiles: boolean;
}

const TOKEN = /(?:'[^']*'|"[^"]*"|[^\s|;&<>'"])+(?<!\s\d|^\d)|\d?>&[\d-]|[\d&]?>>?|[|;&\n]+|\S/g;

/** Each simple command of a call, as its words. */
function wordsOf(call: IoCall): string[][] {
  const line = shellCommandOf(call);
  if (!line) return [call.args.map(({ value }) => value.key)];
  const commands: string[][] = [[]];
  for (const token of line.key.replaceAll(QUOTED, '').match(TOKEN) ?? []) {
    if (/^[|;&\n]+$/.test(token)) commands.push([]);
    else commands.at(-1)?.push(token.replace(/['"]/g, ''));
  }
  return commands;
}

export const filesOf = memoize((call: IoCall): CommandFiles => {
  const files: CommandFiles = {
    programs: [],
    redirected: [],
    made: [],
    removed: [],
    given: [],
    copied: [],
    changesFiles: false,
  };
  for (const [first, ...words] of wordsOf(call)) {
    if (first === undefined) continue;
    const program = first.replace(/.*\//s, '');
    const names: string[] = [];
    words.forEach((word, i) => {
      const before = words[i - 1] ?? '';
      if (/^[1&]?>>?$/.test(before) && !/^\/dev\/|^nul$/i.test(word)) files.redirected.push(word);
      else if (/^--?o(?:ut(?:put)?)?$/.test(before) && /[^./]/.test(word) && !WORKS_ON_FILES.has(program))
        files.made.push(word);
      else if (!/^\d?>>?$/.test(before) && !/^[-<]|>/.test(word)) names.push(word);
    });
    const work = WORKS_ON_FILES.get(program);
    const packs = work === 'archives' && program !== 'unzip' && (program === 'zip' || /^-?\w*c/.test(words[0] ?? ''));
    const lists = work === 'archives' && /^-?\w*t/.test(words[0] ?? '');
    const showsOnly = lists || (work === 'changes' && words.some((it) => /^-\w*[clt]\w*$/.test(it)));
    if (work === 'copies') files.made.push(...names.splice(-1));
    else if (packs) files.made.push(...names.splice(Number(program === 'tar' && names[0] === words[0]), 1));
    if (work === 'removes') files.removed.push(...names);
    else if (work !== 'makes' && work !== 'permits') files.given.push(...names);
    if (work === 'copies' || packs) files.copied.push(...names);
    files.programs.push(program);
    files.changesFiles ||= (work !== undefined && !showsOnly) || files.redirected.length > 0;
  }
  return files;
});
