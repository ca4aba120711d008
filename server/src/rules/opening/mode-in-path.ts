import { sketchOf } from '../../model/queries/calls';
import { opens } from '../../model/queries/openings';
import { equalTo } from '../../model/queries/values';
import { upTo } from '../../syntax/position';
import { brief, type Rule } from '../rule';

export const modeInPath: Rule = {
  id: 'mode-in-path',
  level: 'warning',
  summary: 'The path of a three-argument `open` has a mode in it, or is `-`.',
  why: 'With three arguments the path is taken as it is. A `>` or a pipe in it is part of the name, and `-` is a file of that name and no standard stream.',
  silentOn: '`./-`; a reference; the modes for pipes and duplicates.',
  bad: 'open my $out, \'>\', ">$path" or die "Cannot write \'$path\': $!";',
  good: "open my $out, '>', $path or die \"Cannot write '$path': $!\";",
  *check(model) {
    for (const call of opens(model, 'open')) {
      const path = call.args.length === 3 && call.opening.kind === 'file' ? call.args[2] : undefined;
      const text = path?.value.get(equalTo) ?? sketchOf(path?.value);
      const sign = /^\s*(\+?[<>]+&?|\|)|(\|)\s*$/.exec(text)?.slice(1).find(Boolean);
      if (!path || (!sign && text !== '-')) continue;
      yield {
        at: upTo(call.node, path.node),
        message: sign
          ? `With three arguments this "${brief(sign)}" is part of the file's name, so the wrong file is opened, or none. Put the mode in the second argument alone.`
          : 'With three arguments "-" is a file of that name, and no standard stream. Use \\*STDIN or \\*STDOUT.',
      };
    }
  },
};
