import { sketchOf } from '../../model/queries/calls';
import { shellCommandOf } from '../../model/queries/commands';
import { findVariable } from '../../model/queries/failure';
import { headOf, isWholeStatement, neighbour, statementOf } from '../../syntax/position';
import { templateOf, textsIn, tidy } from '../../syntax/template';
import { cannot } from '../editing/complaints';
import { replace } from '../editing/edits';
import { checkedStatement } from '../editing/failing';
import { NO_FIT, fixOf, manually } from '../editing/repairs';
import { expressionFor } from '../editing/strings';
import type { Rule } from '../rule';

export const lostChdir: Rule = {
  id: 'lost-chdir',
  level: 'warning',
  summary: '`cd` is all of a command.',
  why: 'The command runs in a shell of its own, which changes its directory and ends. The script stays where it was.',
  silentOn: '`cd` with another command after it; a result that is looked at.',
  bad: 'system "cd $dir";',
  good: 'chdir $dir or die "Cannot enter \'$dir\': $!";',
  fix: 'Uses `chdir`. It is left to the light bulb, since the code after it may have come to count on staying put.',
  change: 'the script itself moves',
  *check(model) {
    for (const call of model.callsTo('system', 'readpipe')) {
      const { node, args } = call;
      if (
        !/^\s*cd(?: +[^\s;&|]+)?\s*;?\s*$/.test(sketchOf(shellCommandOf(call))) ||
        model.outcomeOf(call).fate !== 'dropped'
      )
        continue;
      // A value after the directory's own may bring a second command.
      if (
        /\0.*\0$/s.test(sketchOf(args[0]?.value).replace(/\0\/+\0/g, '\0')) ||
        findVariable(model, neighbour(statementOf(node), 1) ?? node, '$?')
      )
        continue;
      yield {
        at: headOf(node),
        message: 'This cd runs in a shell of its own, so the script stays in the same directory. Use chdir.',
        fix: () => {
          const [head, ...rest] = args[0] ? templateOf(args[0].node) : [];
          const path = tidy([typeof head === 'string' ? head.replace(/^\s*cd +/, '') : '~', ...rest]);
          const code =
            textsIn(path).every((text) => /^[\w./-]*$/.test(text)) && path[0] !== 'cd'
              ? expressionFor(model, path)
              : undefined;
          if (!code || !isWholeStatement(node)) return NO_FIT;
          const chdir = checkedStatement(model, node, 'chdir', code, cannot(model, ["enter '", ...path, "'"]));
          return manually(
            fixOf('Use chdir', chdir.imports, replace(node, chdir.code.slice(0, -1))),
            'The code after it may have come to count on staying in the same directory.',
          );
        },
      };
    }
  },
};
