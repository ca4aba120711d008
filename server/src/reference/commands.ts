import { tableOf } from '../common/collections';

// What is known of the programs that scripts run most.

/** The program that has the last word in a command line, without its directory. */
export function lastProgramOf(command: string): string {
  const last =
    command
      .replace(/\d?>&[\d-]/g, '')
      .split(/[|;&]/)
      .at(-1) ?? '';
  return /^\S*/.exec(last.trim())?.[0].replace(/.*\//s, '') ?? '';
}

const setOf = (names: string): ReadonlySet<string> => new Set(names.trim().split(/\s+/));

/** They end what they print with a newline, or pass on the lines of a file. */
export const PRINT_LINES = setOf(`date hostname uname whoami id pwd which whereis basename dirname readlink realpath ls
  find grep egrep fgrep cat zcat head tail cut sort uniq wc sed echo du df ps pgrep pidof mktemp tty logname nproc arch
  uptime expr bc seq stat file md5sum sha1sum sha256sum git svn getent who domainname`);

/** Their exit status is zero unless they failed. For `grep` or `diff` it is an answer. */
export const HAVE_PLAIN_STATUS = setOf(`cat zcat gzcat bzcat xzcat gzip gunzip pigz bzip2 bunzip2 xz zstd compress sort
  uniq cut tr tail tee wc sed echo date tar sendmail mail mailx lp lpr gnuplot hostname uname`);

const ABOUT_THE_SYSTEM = /^\s*(?:\/[\w/]*\/)?(?:uname|hostname|whoami|logname|arch|date)(?:\s[^|;&$`\0]*)?$/;

const COUNTS =
  /^[^;&]*\|\s*(?:\S*\/)?wc(?: -[lwcm]+)?\s*$|^\s*(?:\S*\/)?wc(?: -[lwcm]+)?\s*<[^|;&]*$|(?:^|\|)\s*(?:\S*\/)?[ef]?grep -[iv]*c[iv]* (?:'[^']*'|[^\s|;&]+)(?: [^\s|;&*]+)?\s*$/;

/** Whether a command prints only a count, or what the system says of itself, and so nothing that a user chooses. */
export function tellsOfSystem(command: string): boolean {
  return ABOUT_THE_SYSTEM.test(command) || COUNTS.test(command);
}

/** On Windows that is what a bare `cd` does. */
const PRINTS_WORKING_DIRECTORY = /^\s*(?:(?:\/\S*\/)?pwd(?: -[LP])?|cd)\s*$/;

export function printsWorkingDirectory(command: string): boolean {
  return PRINTS_WORKING_DIRECTORY.test(command);
}

const MOVES_NO_FILE = /^\s*(?:\S*\/)?(?:cp|copy|cat|chmod|date|echo|grep|ls|wc)(?: [^;&|]*)?$/;

/** Whether a command leaves every file under the name that it has. */
export function movesNoFile(command: string): boolean {
  return MOVES_NO_FILE.test(command);
}

const WINDOWS_PROGRAMS =
  /(?:^|[|&(])\s*(?:cmd|copy|xcopy|robocopy|del|erase|move|ren|md|rd|cls|start|findstr|tasklist|ipconfig|attrib|powershell)(?:\s|$)/i;
const WINDOWS_SYNTAX = />\s*nul\b|%[A-Z_]{3,}%|^\s*(?:dir|type)\s|\s\/[a-z?](?=\s|$)/i;

/** Whether a command line is written for cmd.exe. */
export function isWindowsCommand(command: string): boolean {
  return WINDOWS_PROGRAMS.test(command) || WINDOWS_SYNTAX.test(command);
}

export const isShell = (program = ''): boolean => /^(?:\S*\/)?(?:ba|da|k|z|t?c)?sh$/.test(program);

/** What a program does with the paths among its arguments. */
export const WORKS_ON_FILES = tableOf<'copies' | 'moves' | 'makes' | 'removes' | 'archives' | 'permits' | 'changes'>([
  ['cp scp rsync ln install convert copy xcopy', 'copies'],
  ['mv move ren', 'moves'],
  ['mkdir touch', 'makes'],
  ['rm rmdir del', 'removes'],
  ['tar zip unzip', 'archives'],
  ['chmod chown chgrp', 'permits'],
  ['gzip gunzip pigz bzip2 bunzip2 xz unxz zstd compress uncompress patch dd', 'changes'],
]);

/** They run the command that follows them. */
export const RUNS_ANOTHER = setOf('sudo nice nohup time env');

/** They fail only where nothing can be written, and the next step then fails too. */
export const HARDLY_FAIL = setOf('echo printf touch date ls');

/** Every system has them, and they fail only with their input. */
export const PLAIN_FILTERS = setOf('cat sort uniq cut paste tr head tail wc sed awk grep egrep ls find echo type');

/** A status other than 0 is an answer of theirs. */
export const ANSWER_BY_STATUS = setOf('grep egrep fgrep zgrep pgrep test [ cmp diff ping which kill');

/** They are directories wherever they exist. */
export const SYSTEM_FOLDERS = setOf('/ /tmp /var /var/tmp /var/log /usr /usr/local /etc /home /opt');
