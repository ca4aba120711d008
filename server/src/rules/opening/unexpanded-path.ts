import type { Model } from '../../model/model';
import { does, type IoCall, type PathUse } from '../../model/queries/calls';
import { piecesOf } from '../../model/queries/values';
import { upTo } from '../../syntax/position';
import { templateOf, textsIn } from '../../syntax/template';
import { literalText } from '../../syntax/walk';
import { replace, wrap } from '../editing/edits';
import { NO_FIT, fixOf, withheld } from '../editing/repairs';
import { quote } from '../editing/strings';
import { brief, firstTime, type Report, type Rule } from '../rule';

type Fault = Pick<Report, 'message' | 'fix'> | undefined;

export const unexpandedPath: Rule = {
  id: 'unexpanded-path',
  level: 'warning',
  summary: 'A path has a `~`, a `*` or a single-quoted variable that nothing expands.',
  why: 'It is the shell that expands `~` and `*`. Perl takes them as they stand, as it does `$dir` in single quotes, and looks for a file of that very name.',
  silentOn: 'A path that goes to `glob`, Path::Tiny or a shell.',
  bad: "open my $rc, '<', '~/.apprc' or die \"Cannot read .apprc: $!\";",
  good: 'open my $rc, \'<\', "$ENV{HOME}/.apprc" or die "Cannot read .apprc: $!";',
  fix: 'Unsafe: uses `$ENV{HOME}`, `glob` or double quotes.',
  change: 'the path is now expanded',
  *check(model) {
    const isNew = firstTime();
    for (const call of model.calls) {
      for (const path of call.paths) {
        const fault = tilde(model, path) ?? wildcard(call, path) ?? quotedVariable(model, path);
        if (fault && isNew(path.value.source ?? path.node)) yield { at: upTo(call.node, path.node), ...fault };
      }
    }
  },
};

function tilde(model: Model, { node, value }: PathUse): Fault {
  if (!piecesOf(value)[0]?.text?.startsWith('~/')) return undefined;
  return {
    message: 'Perl does not expand "~", so this looks for a directory of that name. Use $ENV{HOME}.',
    fix: () => {
      const string = value.source ?? node;
      const [head, ...rest] = templateOf(string);
      const [before, after] = typeof head === 'string' ? head.split(/~(.*)/s) : [];
      const text =
        before === undefined || after === undefined
          ? undefined
          : quote(model, [before, { code: '$ENV{HOME}' }, after, ...rest]);
      return text === undefined ? NO_FIT : fixOf('Use $ENV{HOME}', replace(string, text));
    },
  };
}

function wildcard(call: IoCall, path: PathUse): Fault {
  const [{ name, form, opening }, { node, value }] = [call, path];
  const isTest = form === 'operator' && name.startsWith('-');
  const isSource = path === call.paths[0] && (does(call, 'copy', 'move') || opening?.mode?.name === '<');
  const takesList = /^(?:unlink|chmod|chown|utime)$/.test(name);
  const hasStar = value.text?.includes('*') ?? textsIn(templateOf(node)).some((text) => text.includes('*'));
  if (!hasStar || node.kind === 'glob' || !(takesList || isTest || isSource)) return undefined;
  return {
    message: `${name.replace(/.*:/, '')} does not expand "*", so this looks for a file of that very name. Pass the pattern to glob.`,
    fix: () =>
      takesList
        ? fixOf('Expand it with glob', wrap(node, 'glob(', ')'))
        : withheld(`${isTest ? 'A file test' : 'The call'} takes one name, and the pattern may match many.`),
  };
}

const WHOLE_VARIABLE = /\$(?:\{[a-z_]\w*\}|[a-z_]\w*(?:\{\$?\w+\}|\[(?:-?\d+|\$\w+)\])*)/gi;

function quotedVariable(model: Model, { node, value }: PathUse): Fault {
  const string = value.source ?? node;
  const text = string.kind === 'string' && !string.interpolates ? literalText(string) : undefined;
  const isInScope = ([, name = '', bracket]: RegExpExecArray): boolean =>
    (name === 'ENV' && bracket === '{') ||
    model.names.visible((bracket === '{' ? '%' : bracket ? '@' : '$') + name, string.start) !== undefined;
  const mentions = Array.from(text?.matchAll(/\$\{?([a-z_]\w*)([[{])?/gi) ?? []);
  const [mention] = mentions.filter(isInScope);
  if (!mention || text === undefined) return undefined;
  const canSwap = mentions.every(isInScope) && !/["\\@'$[{]/.test(text.replace(WHOLE_VARIABLE, ''));
  return {
    message: `In single quotes $${brief(mention[1] ?? '')} is just text, not the variable. Use double quotes.`,
    fix: () =>
      canSwap
        ? fixOf('Use double quotes', replace(string, `"${text}"`))
        : withheld('The text has other characters that double quotes would change.'),
  };
}
