import type { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { accidentalSplit, folderWithBlank, globs, patternOf } from '../../model/queries/globs';
import { mayRunOnWindows, perlVersionOf } from '../../model/queries/platform';
import { mayEndInNewline, mayHoldPatterns, mayHoldWildcard } from '../../model/queries/shownValues';
import { origin, piecesOf, readOfNewline } from '../../model/queries/values';
import { ADVISED } from '../../reference/modules';
import { SINCE } from '../../reference/perlVersions';
import { contextOf, isSurelyInList } from '../../syntax/context';
import { headOf } from '../../syntax/position';
import { expressionsIn, templateOf, textsIn } from '../../syntax/template';
import { literalText } from '../../syntax/walk';
import { removeNewline } from '../editing/chomp';
import { quoteMeta, replace, replaceTerm } from '../editing/edits';
import { NO_LISTING, quotedPattern, toListing } from '../editing/globs';
import { addImports } from '../editing/imports';
import { listing } from '../editing/listing';
import { fixOf, fromPerl, manually, NO_FIT, withheld } from '../editing/repairs';
import type { Repair, Report, Rule } from '../rule';

export const globNewline: Rule = {
  id: 'glob-newline',
  level: 'warning',
  summary: 'A `glob` pattern or a listing is split at a newline or a space by accident.',
  why: '`glob` splits its pattern at whitespace, so for a `$dir` of `My Files` it looks for `My` and for `Files/*`. The names that it returns are whole. Splitting the output of `ls` cuts names in the same way. It is a warning where the code shows the blank or the newline, and a hint where a value only may have one.',
  silentOn:
    'A variable that is the whole pattern; constant patterns such as `"*.c *.h"`; a value in quotes, under `\\Q`, or known to have no whitespace; `bsd_glob`.',
  bad: 'my @logs = glob("$dir/*.log");',
  good: 'use File::Glob qw(bsd_glob);\nmy @logs = bsd_glob("$dir/*.log");',
  fix: 'Unsafe, since a value can no longer hold several patterns: uses `bsd_glob`, or `\\Q` where the glob may be an iterator and no value shows a wildcard. There is none where the pattern has a newline or a blank that may be part of a name, where a value may still have its newline, or for `\\Q` on Windows. The light bulb also offers `opendir` and `readdir`, which stop the script if the directory is missing.',
  change: 'matches the whole name',
  *check(model) {
    for (const call of globs(model)) {
      const reason = accidentalSplit(model, call);
      if (!reason) continue;
      const read = call.args
        .flatMap(({ value }) => piecesOf(value))
        .slice(0, -1)
        .map(readOfNewline)
        .find(Boolean);
      yield {
        at: call.node,
        level: reason === 'value' && !read ? 'hint' : undefined,
        message:
          reason === 'blank'
            ? 'glob splits its pattern at the blank in this name, and looks for the two halves. Use bsd_glob from File::Glob.'
            : reason === 'newline' || read
              ? `glob splits its pattern at the newline inside it. ${read ? 'Chomp the value, and use' : 'Use'} bsd_glob from File::Glob.`
              : 'glob splits its pattern at whitespace, so a space or a newline in this value breaks it. Use bsd_glob from File::Glob.',
        cause: read?.parent && { at: headOf(read), step: 'read', message: 'Read here, with its newline.' },
        fix: () => (read ? removeNewline(model, read) : keepWhole(model, call, reason)),
        alternative: () => toListing(model, call),
      };
    }
    for (const split of model.callsTo('split')) yield* splitListing(model, split);
  },
};

function keepWhole(model: Model, call: IoCall, reason: 'newline' | 'blank' | 'value'): Repair {
  if (reason === 'newline') return withheld('The newline may be a slip, or may stand between two patterns.');
  if (expressionsIn(patternOf(call)).some((value) => mayEndInNewline(model, value)))
    return withheld('A value may still end in a newline, which would become part of the name. Chomp it first.');
  return useBsdGlob(model, call) ?? quoteValues(model, call);
}

function useBsdGlob(model: Model, call: IoCall): Repair | undefined {
  const { node } = call;
  // `bsd_glob` is no iterator, and takes blanks and quotes literally.
  const template = patternOf(call);
  if (
    !isSurelyInList(node) ||
    perlVersionOf(model) < SINCE.bsdGlob ||
    /[ \t'"]/.test(
      textsIn(template)
        .join('')
        .replace(folderWithBlank(call) ?? '', ''),
    )
  )
    return undefined;
  if (expressionsIn(template).some((value) => mayHoldPatterns(model, value))) return undefined;
  const pattern = quotedPattern(model, node);
  const name = ADVISED.globOfOnePattern;
  const code = node.kind === 'call' ? name : pattern && `${name}(${pattern})`;
  return code
    ? fixOf(`Use ${name}`, addImports(model, node.start, name), replaceTerm(model, headOf(node), code))
    : undefined;
}

function quoteValues(model: Model, call: IoCall): Repair {
  const template = patternOf(call);
  const values = expressionsIn(template);
  const written = template.map((piece) => (typeof piece === 'string' ? piece : 'x')).join('');
  const words = written.trim().split(/\s+/);
  if (mayRunOnWindows(model)) return withheld('The script may run on Windows, where \\Q spoils a path in a glob.');
  if (words.length > 1 && !words.every((word) => /[*?[{]/.test(word)))
    return withheld('The pattern has a blank of its own, which may be part of a name or stand between two patterns.');
  // With no wildcard in the text, one of the values must bring it.
  if (!/[*?[{]/.test(written) || values.some((it) => mayHoldWildcard(model, it) || mayHoldPatterns(model, it)))
    return withheld('A value may hold wildcards or several patterns on purpose.');
  const isPlain = values.length > 0 && values.every((it) => /variable|subscript/.test(it.kind));
  if (!isPlain || /['"\n]/.test(written)) return NO_FIT;
  return fixOf('Quote the value with \\Q', quoteMeta(values));
}

/** `ls` or `find` with nothing that makes its output more than names. */
const LISTS_NAMES = /^\s*(?:\/[\w/]*\/)?(?:ls(?!.*\s-\w*[lsigon])|find(?!.*-(?:print[0f]|exec|ls)))(?:\s[^|;]*)?$/s;

function* splitListing(model: Model, { node, args: [separator, text, limit] }: IoCall): Iterable<Report> {
  const command = model.callAt(text?.value.get(origin));
  if (command?.name !== 'readpipe' || !separator || contextOf(command.node) !== 'scalar') return;
  const pattern = separator.node.kind === 'pattern' ? separator.node.regex : literalText(separator.node);
  if (
    !/^(?:\\r\??)?(?:\\[ns]|[ \n]|\[[\\rn]+\])[+*]?$/.test(pattern ?? '') ||
    !LISTS_NAMES.test(command.args[0]?.value.key ?? '')
  )
    return;
  yield {
    at: headOf(node),
    level: /n|\n/.test(pattern ?? '') ? 'hint' : undefined,
    message:
      'Splitting a listing cuts any name that has such whitespace in it. List the directory with opendir and readdir.',
    cause: { at: command.node, message: 'The names come from here.' },
    fix: () => {
      // The listing ends in `sort`, which neither counts in scalar context nor stops at a limit.
      if (limit || contextOf(node) !== 'list') return NO_LISTING;
      const [head, ...rest] = templateOf(command.node);
      const start = typeof head === 'string' ? /^\s*ls(?:\s+([\w./-]*))?$/.exec(head) : undefined;
      const directory = [start?.[1] ?? '', ...rest].filter((piece) => piece !== '');
      const isPlain = start && !start[1]?.startsWith('-') && textsIn(rest).every((piece) => /^[\w./-]*$/.test(piece));
      const code =
        isPlain && text?.node === command.node
          ? listing(model, node, directory.length > 0 ? directory : ['.'], '*', [])
          : undefined;
      if (code === undefined) return NO_LISTING;
      const fix = fromPerl(SINCE.lexicalHandle, fixOf('Use opendir and readdir', replace(node, code)));
      return manually(
        fix,
        'With opendir a missing directory stops the script, and the names may come in another order.',
      );
    },
  };
}
