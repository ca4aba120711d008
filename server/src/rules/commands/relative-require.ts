import { liesBeside } from '../../model/queries/linking';
import { isLibrary } from '../../model/queries/undefinedNames';
import { literalText, unwrap } from '../../syntax/walk';
import { fixOf, manually, replace } from '../editing/edits';
import { singleQuoted } from '../editing/strings';
import { brief, type Rule } from '../rule';

export const relativeRequire: Rule = {
  id: 'relative-require',
  level: 'hint',
  summary: 'A file is loaded by a bare name.',
  why: 'Since Perl 5.26, `do` and `require` no longer look in the working directory. A script that loads its own files so stops with "Can\'t locate", or with `do` goes on without them. It is a warning where the file lies beside the script.',
  silentOn:
    'A path that starts with `./` or `/`; a file that changes `@INC`; `.ph` and `.pm` files, and the libraries that came with Perl; a module.',
  bad: "require 'settings.pl';",
  good: 'use FindBin qw($Bin);\nrequire "$Bin/settings.pl";',
  fix: 'The light bulb puts `./` before the name.',
  change: 'looks only there',
  *check(model) {
    const { names, text } = model;
    if (
      names.loads.length === 0 ||
      names.modules.has('lib') ||
      names.symbols.findGlobal('@', 'INC') ||
      /^#!.*\s-I/.test(text)
    )
      return;
    for (const { name, args, start } of names.loads) {
      const [file] = args.map(unwrap);
      const path = file?.kind === 'string' && file.form === 'quotes' ? literalText(file) : undefined;
      if (
        !file ||
        !path ||
        !/^(?!\w:)\w[^:]*\.(?!p[hm]$)\w+$/.test(path) ||
        CAME_WITH_PERL.test(path) ||
        names.regionAt(start).packageName !== 'main'
      )
        continue;
      // Whoever loads a library may have changed `@INC` for it, and so may a library that came first.
      const isBeside =
        liesBeside(model, path) &&
        !isLibrary(model) &&
        model.surroundings.linked.libraries.every(({ needs }) => needs.includes.length === 0);
      yield {
        at: file,
        level: isBeside ? 'warning' : undefined,
        message: isBeside
          ? `This file lies beside the script, but since Perl 5.26 ${name} does not look there. Write "./${brief(path)}", or find it with FindBin.`
          : `Since Perl 5.26, ${name} does not look for this file in the working directory. If it is one of yours, write "./${brief(path)}", or find it with FindBin.`,
        fix: () => manually(fixOf('Load it from the working directory', replace(file, singleQuoted(`./${path}`)))),
      };
    }
  },
};

const CAME_WITH_PERL =
  /^(?:unicore\/|(?:abbrev|assert|big\w+|cacheout|chat2|complete|ctime|dotsh|dumpvar|exceptions|fastcwd|find(?:depth)?|flush|ftp|getcwd|getopts?|hostname|importenv|look|newgetopt|open[23]|perl5db|pwd|shellwords|stat|syslog|tainted|termcap|timelocal|validate|\w+_heavy)\.pl$)/;
