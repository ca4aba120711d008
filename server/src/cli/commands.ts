import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { isMainThread } from 'node:worker_threads';
import { version } from '../../../package.json';
import { nearest } from '../common/spelling';
import { reasonOf } from '../project/files';
import { RULES } from '../rules/catalogue';
import { audit, type AuditOptions } from './audit';
import { DEFAULT_CACHE } from './cache/store';
import { check, FORMAT_NAMES, type CheckOptions } from './check';
import { tuneEngine } from './engine';
import { explainWords } from './explain';
import { complain, printable, UsageError } from './terminal';
import { serveJobs } from './threads';

function threadCount(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) < 1 || Number(text) > 64)
    throw new InvalidArgumentError('Give a number from 1 to 64.');
  return Number(text);
}

function ruleIds(text: string, earlier: string[] | undefined): string[] {
  const ids = text
    .split(',')
    .map((id) => id.trim())
    .flatMap((id) => (id === 'ALL' ? [...RULES.keys()] : id));
  const unknown = ids.find((id) => !RULES.has(id));
  if (unknown === undefined) return [...(earlier ?? []), ...ids];
  throw new InvalidArgumentError(
    `There is no rule "${printable(unknown)}". Did you mean ${nearest(unknown, RULES.keys()) ?? ''}?`,
  );
}

const configOption = (): Option => new Option('--config <file>', 'use this configuration, in place of the nearest');
const excludeOption = (): Option =>
  new Option('--exclude <pattern>', 'leave out these paths too, written as in .gitignore; may be repeated').argParser(
    (pattern, earlier: string[] | undefined) => [...(earlier ?? []), pattern],
  );

function commandLine(): Command {
  const program = new Command('perl-file-io')
    .description('Finds, explains and fixes file-handling mistakes in Perl.')
    .version(version)
    .exitOverride();
  program
    .command('check')
    .description('check files and folders; exits 1 on an error or a warning, 2 if it could not check')
    .argument('[paths...]', 'files, folders, or - for standard input (default: this folder)')
    .addOption(new Option('--format <format>', 'how to report').choices(FORMAT_NAMES))
    .addOption(configOption())
    .addOption(excludeOption())
    .option('--exit-zero', 'exit 0 even if there are errors or warnings')
    .option('--hints', 'report hints too, and fix them with --fix')
    .option('--all-rules', 'turn on the rules that are off')
    .addOption(
      new Option('--select <rules>', 'run only these rules, by id, with commas between')
        .argParser(ruleIds)
        .conflicts('writeBaseline'),
    )
    .addOption(new Option('--ignore <rules>', 'do not run these rules').argParser(ruleIds).conflicts('writeBaseline'))
    .addOption(new Option('--statistics', 'report only a count for each rule').conflicts('diff'))
    .option('--fix', 'apply the safe fixes')
    .option('--unsafe-fixes', 'with --fix or --diff, also apply fixes that may change what a script does')
    .addOption(new Option('--diff', 'print the fixes as a patch, and change nothing').conflicts('writeBaseline'))
    .option('--baseline <file>', 'report only findings that are not in this file')
    .addOption(new Option('--write-baseline <file>', 'record the present findings in this file').conflicts('baseline'))
    .option('--no-baseline', 'report all findings, though the configuration names a baseline')
    .addOption(
      new Option('--prune-baseline', 'remove the entries that no longer match').conflicts(['writeBaseline', 'diff']),
    )
    .option('--cache', 'check only the files whose result may have changed')
    .option('--cache-location <folder>', `where the cache lies; implies --cache (default: ${DEFAULT_CACHE})`)
    .option('--stdin-filename <path>', 'the name for standard input, which also chooses its configuration')
    .option('--progress', 'show progress on standard error (default: on a terminal, after a second)')
    .option('--threads <count>', 'how many files to check at once (default: by the cores and the input)', threadCount)
    .action(async (paths: string[], options: CheckOptions) => {
      process.exitCode = await check(paths, options);
    });
  program
    .command('audit')
    .description('list what the code reads, writes, deletes and runs; exits 2 if it could not read a file')
    .argument('[paths...]', 'files, folders, or - for standard input (default: this folder)')
    .addOption(new Option('--format <format>', 'how to report').choices(['text', 'json', 'markdown']))
    .addOption(configOption())
    .addOption(excludeOption())
    .option('--stdin-filename <path>', 'the name for standard input, which also chooses its configuration')
    .action(async (paths: string[], options: AuditOptions) => {
      process.exitCode = await audit(paths, options);
    });
  program
    .command('explain')
    .description(
      "explain one of Perl's messages, or a rule, function, mode, layer, file test, constant or variable; alone, list the rules",
    )
    .argument('[topic...]', "such as missing-chomp, open, '+<' or -d; or a message, which may come on standard input")
    .allowUnknownOption()
    .action(explainWords);
  program
    .command('server')
    .description('run the language server')
    .requiredOption('--stdio', 'talk over standard input and output')
    .option('--clientProcessId <id>', 'end when this process does')
    // A right call never comes here.
    .action(() => {
      throw new UsageError('--clientProcessId takes the number of a process');
    });
  return program;
}

async function run(): Promise<void> {
  tuneEngine();
  // A reader such as `head` may leave early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') complain(`cannot write the output: ${error.message}`);
    process.exit(error.code === 'EPIPE' ? process.exitCode : 2);
  });
  try {
    await commandLine().parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) {
      complain(error instanceof UsageError ? error.message : `internal error: ${reasonOf(error)}`);
    }
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
  }
}

if (isMainThread) void run();
else void serveJobs();
