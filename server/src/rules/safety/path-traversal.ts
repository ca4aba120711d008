import { Model } from '../../model/model';
import { attackOnPath, type Attack } from '../../model/queries/attacks';
import { does, type IoCall, type PathUse } from '../../model/queries/calls';
import { untrusted } from '../../model/queries/values';
import type { Action } from '../../reference/row';
import { headOf, upTo } from '../../syntax/position';
import type { Report, Rule } from '../rule';
import { howPassed, stepsTo } from './steps';

const HARM: Partial<Record<Action, string>> = {
  write: 'overwrite',
  append: 'write to',
  edit: 'change',
  delete: 'delete',
  removeTree: 'delete',
  removeDirectory: 'remove',
  move: 'move or replace',
  makeDirectory: 'make',
  makeTree: 'make',
  permit: 'change',
  list: 'list',
  walk: 'list',
  enter: 'reach',
};

export const pathTraversal: Rule = {
  id: 'path-traversal',
  level: 'warning',
  summary: 'A value from a web request or an archive is part of a path.',
  why: 'A `../` in it leads out of the folder, to any file that the script may read or write. The value is followed from CGI, Plack, Mojolicious, Dancer2, `%ENV` and the body of a request, and from the names in an archive. Each pattern on its way is tried on what an attacker would send: `s{\\.\\./}{}g` makes `../` of `....//`, and a match that is tied to one end lets anything stand at the other.',
  silentOn:
    '`basename`; a match or a substitution that lets no `../` through; a number; a lookup in a table; a test of the start of the real path; any other test, which is taken to be sound; a value that goes on after half a name, as in `"log_$name"`; a mere file test; `@ARGV` and configuration, which are the user\'s own.',
  cannotSee:
    'A value that goes through a capture of a part, a database, a file or code outside the project; links; what a decoding after the guard brings back; a test whose outcome the script does not act on.',
  bad: 'use CGI;\nmy $page = CGI->new->param(\'page\');\nopen my $in, \'<\', "pages/$page" or die "Cannot read the page: $!";',
  good: 'use CGI;\nmy $page = CGI->new->param(\'page\');\n$page =~ /\\A\\w[\\w.-]*\\z/ or die "No such page\\n";\nopen my $in, \'<\', "pages/$page" or die "Cannot read the page: $!";',
  *check(model) {
    // One guard mends all the uses of a value, so each sub shows its first.
    const reported = new Map<string, Report>();
    for (const call of model.effects) {
      for (const path of does(call, 'test') ? [] : call.paths) {
        const known = path.value.get(untrusted);
        const key = known && `${String(known.source.start)} ${known.field ?? ''} ${String(call.sub?.start)}`;
        const attack = key && attackOnPath(model, call, path.value);
        if (!attack) continue;
        const first = reported.get(key);
        if (first) first.alsoAt?.push(headOf(call.node));
        else reported.set(key, describe(model, call, path, attack));
      }
    }
    yield* reported.values();
  },
};

function describe(model: Model, call: IoCall, { node, isTarget }: PathUse, attack: Attack): Report {
  const harm = HARM[call.row.does ?? 'read'] ?? (isTarget || call.opening?.mode?.writes ? 'write to' : 'read');
  const who = attack.from === 'request' ? 'A visitor' : 'An archive';
  const advice =
    attack.from === 'request'
      ? 'Let only plain names pass, as /\\A\\w[\\w.-]*\\z/ does.'
      : 'Refuse a name that has ".." or starts with "/".';
  return {
    at: node === call.node ? headOf(node) : upTo(call.node, node),
    alsoAt: [],
    message: [
      `${who} can ${harm} files outside the folder, with a name such as "${attack.sent}".`,
      howPassed(attack),
      advice,
    ]
      .filter(Boolean)
      .join(' '),
    ...stepsTo(model, call, attack.source, attack, 'It is part of this path.'),
  };
}
