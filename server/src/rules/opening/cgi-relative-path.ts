import type { Model } from '../../model/model';
import { hasModeInPath, type IoCall, type PathUse } from '../../model/queries/calls';
import { commands, sharesPackage } from '../../model/queries/unseenCode';
import { piecesOf } from '../../model/queries/values';
import { upTo } from '../../syntax/position';
import { namesAny } from '../../syntax/shape';
import { manually, withheld } from '../editing/repairs';
import { fromScriptFolder } from '../editing/scriptFolder';
import { brief, Withheld, type Repair, type Rule } from '../rule';

export const cgiRelativePath: Rule = {
  id: 'cgi-relative-path',
  level: 'hint',
  summary: 'A CGI script uses a relative path.',
  why: 'The web server chooses the working directory, and it need not be that of the script.',
  silentOn: 'A script that calls `chdir`.',
  bad: 'print "Content-Type: text/plain\\n\\n";\nopen my $in, \'<\', \'visitors.txt\' or die "Cannot read the visitors: $!";',
  good: 'use FindBin;\nprint "Content-Type: text/plain\\n\\n";\nopen my $in, \'<\', "$FindBin::Bin/visitors.txt" or die "Cannot read the visitors: $!";',
  fix: 'Unsafe: starts the path from `$FindBin::Bin`. It is left to the light bulb unless every path of the script can move with it. There is none under `-T`, where that value is tainted.',
  change: 'looks beside the script',
  *check(model) {
    if (model.callsTo('chdir').length > 0 || !isCgiScript(model)) return;
    const uses = model.calls.flatMap((call) => call.paths.map((path) => ({ call, ...path })));
    let isWhole: boolean | undefined;
    for (const use of uses.filter(isRelative)) {
      yield {
        at: upTo(use.call.node, use.node),
        message: `"${brief(use.value.text ?? '')}" is relative to a directory that the web server chooses. Start it from $FindBin::Bin.`,
        fix: () =>
          manually(
            anchored(model, use),
            !(isWhole ??= canMoveAll(model, uses)) && 'Other paths of the script would stay in the old directory.',
          ),
      };
    }
  },
};

type Use = PathUse & { call: IoCall };

function isRelative({ value: { text } }: Use): boolean {
  return text !== undefined && /^[\w.]/.test(text) && !/^\w+:/.test(text);
}

function anchored(model: Model, { call, node, value }: Use): Repair {
  if (node.kind !== 'string') return withheld('The path is written elsewhere, where other code may use it too.');
  if (hasModeInPath(call)) return withheld('The mode has to get an argument of its own first.');
  return call.name === 'symlink'
    ? withheld('The target of a link counts from the link.')
    : fromScriptFolder(model, node, value.text ?? '');
}

/** Whether no path is left behind in the old directory: none in a variable, a command, a glob or unseen code. */
function canMoveAll(model: Model, uses: Use[]): boolean {
  const isAnchored = ({ node, value }: Use): boolean =>
    /^(?:\/|\w:)/.test(piecesOf(value)[0]?.text ?? '') || namesAny(node, (name) => name.startsWith('$FindBin::'));
  const hasOtherPaths = commands(model).length > 0 || model.callsTo('glob').length > 0 || sharesPackage(model);
  return (
    !hasOtherPaths &&
    uses.every((use) => isAnchored(use) || (isRelative(use) && !(anchored(model, use) instanceof Withheld)))
  );
}

function isCgiScript(model: Model): boolean {
  return (
    model.names.modules.has('CGI') ||
    model.callsTo('print', 'printf', 'say').some(({ handle, args: [first] }) => {
      const isToBrowser = !handle || handle.symbol?.name === '*STDOUT';
      return isToBrowser && first !== undefined && /^Content-Type:/i.test(piecesOf(first.value)[0]?.text ?? '');
    })
  );
}
