import { liesBeside } from '../../model/queries/linking';
import { isLibrary } from '../../model/queries/undefinedNames';
import { COMES_WITH_PERL, LEFT_PERL } from '../../reference/libraries';
import { hasSwitch } from '../../syntax/switches';
import { literalText, unwrap } from '../../syntax/walk';
import { manually, withheld } from '../editing/repairs';
import { fromScriptFolder } from '../editing/scriptFolder';
import { brief, type Rule } from '../rule';

export const relativeRequire: Rule = {
  id: 'relative-require',
  level: 'hint',
  summary: 'A file is loaded by a bare name.',
  why: 'Since Perl 5.26, `do` and `require` no longer look in the working directory. A script that loads its own files so stops with "Can\'t locate", or with `do` goes on without them. It is a warning where the file lies beside the script. `./` does not help unless the script is run from its own folder. The libraries of Perl 4, such as `getopts.pl`, left Perl in 5.16.',
  silentOn:
    'A path that starts with `./` or `/`; a file that changes `@INC`; `.ph` and `.pm` files, and the libraries that come with Perl; a module.',
  bad: "require 'settings.pl';",
  good: 'use FindBin qw($Bin);\nrequire "$Bin/settings.pl";',
  fix: 'The light bulb starts the path from `$FindBin::Bin`. There is none under `-T`, where that value is tainted.',
  change: 'looks only beside the script',
  *check(model) {
    const { names, tree } = model;
    if (
      names.loads.length === 0 ||
      names.modules.has('lib') ||
      names.symbols.findGlobal('@', 'INC') ||
      hasSwitch(tree, 'I')
    )
      return;
    for (const { name, args, start } of names.loads) {
      const [file] = args.map(unwrap);
      const path = file?.kind === 'string' && file.form === 'quotes' ? literalText(file) : undefined;
      if (
        !file ||
        !path ||
        !/^(?!\w:)\w[^:]*\.(?!p[hm]$)\w+$/.test(path) ||
        COMES_WITH_PERL.test(path) ||
        names.regionAt(start).packageName !== 'main'
      )
        continue;
      if (LEFT_PERL.test(path) && !liesBeside(model, path)) {
        yield {
          at: file,
          message: `${path} left Perl in 5.16, so this ${name} fails unless Perl4::CoreLibs is installed. Install that, or use the module that took its place.`,
          fix: () => withheld('The module that took its place has other function names.'),
        };
        continue;
      }
      // Whoever loads a library may have changed `@INC` for it, and so may a library that came first.
      const isBeside =
        liesBeside(model, path) &&
        !isLibrary(model) &&
        model.projectContext.linked.libraries.every(({ needs }) => needs.includes.length === 0);
      yield {
        at: file,
        level: isBeside ? 'warning' : undefined,
        message: isBeside
          ? `This file lies beside the script, but since Perl 5.26 ${name} does not look there. Write "$FindBin::Bin/${brief(path)}".`
          : `Since Perl 5.26, ${name} does not look for this file in the working directory. If it is one of yours, write "$FindBin::Bin/${brief(path)}".`,
        fix: () =>
          manually(
            fromScriptFolder(model, file, path),
            'The script may be run with -I or PERL5LIB to find the file in another folder.',
          ),
      };
    }
  },
};
