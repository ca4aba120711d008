import { barewordOf, opens } from '../../model/openings';
import { upTo } from '../../model/surroundings';
import { toLexicalHandle } from '../editing/lexicalHandle';
import { brief, type Rule } from '../rule';

export const barewordHandle: Rule = {
  id: 'bareword-handle',
  level: 'hint',
  summary: 'A file or directory handle is a bareword.',
  why: 'A bareword is global to its package. Any sub that opens the same name closes your file, and nothing closes it at the end of a scope.',
  silentOn: 'The standard handles.',
  bad: "open IN, '<', $path or die \"Cannot read '$path': $!\";\nprint <IN>;",
  good: "open my $in, '<', $path or die \"Cannot read '$path': $!\";\nprint <$in>;",
  fix: 'Renames every use to a lexical, declared where all of them see it. Safe where the open can declare it, no sub uses the name meanwhile, and the handle is closed or lives as long as the script; unsafe otherwise. There is none where a string, a glob, a format or another file may use the name.',
  policies: ['InputOutput::ProhibitBarewordFileHandles', 'InputOutput::ProhibitBarewordDirHandles'],
  *check(model) {
    for (const call of opens(model, 'open', 'sysopen', 'opendir')) {
      const bareword = barewordOf(model, call);
      if (!bareword) continue;
      yield {
        at: upTo(call.node, bareword),
        message:
          bareword.name === 'DATA'
            ? "DATA is Perl's own handle for the text after __DATA__, and this open replaces it. Use a lexical handle."
            : `${brief(bareword.name)} is global, so any code that opens the same name closes it. Use a lexical handle.`,
        fix: () => toLexicalHandle(model, bareword),
      };
    }
  },
};
