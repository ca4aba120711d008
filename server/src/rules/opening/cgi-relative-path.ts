import type { Model } from '../../model/model';
import { hasModeInPath } from '../../model/openings';
import { upTo } from '../../model/surroundings';
import { piecesOf } from '../../model/value';
import { fixOf, replace } from '../editing/edits';
import { addModule } from '../editing/imports';
import { quote } from '../editing/strings';
import { brief, type Rule } from '../rule';

export const cgiRelativePath: Rule = {
  id: 'cgi-relative-path',
  level: 'hint',
  summary: 'A CGI script uses a relative path.',
  why: 'The web server chooses the working directory, and it need not be that of the script.',
  silentOn: 'A script that calls `chdir`.',
  bad: 'print "Content-Type: text/plain\\n\\n";\nopen my $in, \'<\', \'visitors.txt\' or die "Cannot read the visitors: $!";',
  good: 'use FindBin;\nprint "Content-Type: text/plain\\n\\n";\nopen my $in, \'<\', "$FindBin::Bin/visitors.txt" or die "Cannot read the visitors: $!";',
  fix: 'Unsafe: starts the path from `$FindBin::Bin`. There is none under `-T`, where that value is tainted.',
  *check(model) {
    if (model.callsTo('chdir').length > 0 || !isCgiScript(model)) return;
    const isTainting = /^#!.*\s-\w*T/.test(model.text);
    for (const call of model.calls) {
      for (const { node, value } of call.paths) {
        const { text } = value;
        if (text === undefined || !/^[\w.]/.test(text) || /^\w+:/.test(text)) continue;
        const path = quote(model, [{ code: '$FindBin::Bin' }, `/${text}`]);
        const canFix = path !== undefined && node.kind === 'string' && !isTainting && !hasModeInPath(call);
        yield {
          at: upTo(call.node, node),
          message: `"${brief(text)}" is relative to a directory that the web server chooses. Start it from $FindBin::Bin.`,
          fix: () =>
            canFix
              ? fixOf('Start from $FindBin::Bin', addModule(model, node.start, 'FindBin'), replace(node, path))
              : undefined,
        };
      }
    }
  },
};

function isCgiScript(model: Model): boolean {
  return (
    model.names.modules.has('CGI') ||
    model.callsTo('print', 'printf', 'say').some(({ handle, args: [first] }) => {
      const isToBrowser = !handle || handle.symbol?.name === '*STDOUT';
      return isToBrowser && first !== undefined && /^Content-Type:/i.test(piecesOf(first.value)[0]?.text ?? '');
    })
  );
}
