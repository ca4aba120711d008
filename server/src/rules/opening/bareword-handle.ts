import { barewordOf, opens } from '../../model/queries/openings';
import { reentryDuringRead } from '../../model/queries/reentry';
import { headOf, upTo } from '../../syntax/position';
import { toLexicalHandle } from '../editing/lexicalHandle';
import { brief, type Rule } from '../rule';

const ALWAYS_ALLOWED = /^(?:DATA|ARGV|ARGVOUT|_)$/;

export const barewordHandle: Rule = {
  id: 'bareword-handle',
  level: 'hint',
  summary: 'A file or directory handle is a bareword.',
  why: 'A bareword is global to its package. Any sub that opens the same name closes your file, and nothing closes it at the end of a scope. It is a warning where a sub calls itself in a loop that reads from it, and an error under `use v5.38` or `no feature "bareword_filehandles"`, where it does not compile.',
  silentOn: 'The standard handles.',
  bad: "open IN, '<', $path or die \"Cannot read '$path': $!\";\nprint <IN>;",
  good: "open my $in, '<', $path or die \"Cannot read '$path': $!\";\nprint <$in>;",
  fix: 'Renames every use to a lexical, declared where all of them see it. Safe where the open can declare it, the handle is closed on every path or lives as long as the script, and no code can touch it that the file does not show; unsafe otherwise. It is left to the light bulb where a required file was not found, where a library, an unknown function or a string `eval` may use the name, and where another sub opens the name while output goes to it. There is none where another file of the project uses it, where a string, a glob or a format names it, or where it may be used before any open.',
  change: 'no longer global',
  policies: ['InputOutput::ProhibitBarewordFileHandles', 'InputOutput::ProhibitBarewordDirHandles'],
  *check(model) {
    for (const call of opens(model, 'open', 'sysopen', 'opendir')) {
      const bareword = barewordOf(model, call);
      if (!bareword) continue;
      const isForbidden = model.names.regionAt(bareword.start).forbidsBarewords && !ALWAYS_ALLOWED.test(bareword.name);
      const reentry = isForbidden ? undefined : reentryDuringRead(model, call, bareword);
      yield {
        at: upTo(call.node, bareword),
        level: isForbidden ? 'error' : reentry ? 'warning' : 'hint',
        cause: reentry && { at: headOf(reentry), message: 'The sub calls itself here.' },
        message: `${harmOf(brief(bareword.name), isForbidden, reentry !== undefined)} Use a lexical handle.`,
        fix: () => toLexicalHandle(model, bareword),
      };
    }
  },
};

function harmOf(name: string, isForbidden: boolean, isReentered: boolean): string {
  if (isForbidden) return `Bareword handles are turned off here, so ${name} does not compile.`;
  if (isReentered)
    return `${name} is global, so the sub's call of itself takes it over, and the loop around that call ends early.`;
  if (name === 'DATA') return "DATA is Perl's own handle for the text after __DATA__, and this open replaces it.";
  return `${name} is global, so any code that opens the same name closes it.`;
}
