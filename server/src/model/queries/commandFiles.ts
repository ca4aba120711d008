import { memoize } from '../../common/collections';
import { RUNS_ANOTHER, WORKS_ON_FILES } from '../../reference/commands';
import { soundsLike } from '../../reference/guesses';
import type { IoCall } from '../facts/ioCall';
import { label } from '../facts/label';
import { piecesOf, QUOTED } from '../facts/value';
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

function withoutRunner(words: string[]): string[] {
  const [first = '', second = '-'] = words;
  return RUNS_ANOTHER.has(first.replace(/.*\//s, '')) && !second.startsWith('-')
    ? withoutRunner(words.slice(1))
    : words;
}

/** In an audit, a variable such as `$RM` stands for the program that it is named after. */
function programNamed({ args }: IoCall, word: string): string {
  const variable = args.flatMap(({ value }) => piecesOf(value)).find(({ key }) => key === word);
  return soundsLike(variable?.get(label)?.text, 'remover') ? 'rm' : word.replace(/.*\//s, '');
}

function removedByFind(words: readonly string[]): string[] {
  const removes = words.some((it, i) => it === '-delete' || (it === '-exec' && /(?:^|\/)rm$/.test(words[i + 1] ?? '')));
  const roots = removes
    ? words.slice(
        0,
        words.findIndex((it) => /^[-(!\\]/.test(it)),
      )
    : [];
  return roots.map((root) => `${root.replace(/\/$/, '')}/**`);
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
  for (const [first, ...words] of wordsOf(call).map(withoutRunner)) {
    if (first === undefined) continue;
    const program = programNamed(call, first);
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
    if (program === 'find') files.removed.push(...removedByFind(words));
    if (work === 'copies' || packs) files.copied.push(...names);
    files.programs.push(program);
    files.changesFiles ||= (work !== undefined && !showsOnly) || files.redirected.length > 0;
  }
  return files;
});
