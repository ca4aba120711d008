import { nearest } from '../../common/spelling';
import { openedAs, type Opening } from '../../model/queries/calls';
import { layerUses } from '../../model/queries/layers';
import { LAYERS } from '../../reference/layers';
import type { LayerText } from '../../reference/modeText';
import { headOf, upTo } from '../../syntax/position';
import { replaceLayer } from '../editing/layers';
import { withheld } from '../editing/repairs';
import { brief, type Rule } from '../rule';

export const invalidLayer: Rule = {
  id: 'invalid-layer',
  level: 'error',
  summary: 'A layer is malformed or misspelt, or does not go with `sysread` and `syswrite`.',
  why: 'The `open` or `binmode` fails, and `$!` blames something else: for `:utf-8` it says "No such file or directory". Since Perl 5.30, `sysread` and `syswrite` die on a handle that decodes.',
  silentOn: 'A well-formed name that is like no built-in layer, since a module may provide it.',
  bad: "open my $in, '<:utf-8', $path or die \"Cannot read '$path': $!\";",
  good: "open my $in, '<:encoding(UTF-8)', $path or die \"Cannot read '$path': $!\";",
  fix: 'Unsafe: writes the layer that was meant.',
  change: 'the layer now takes effect',
  *check(model) {
    for (const call of model.callsTo('sysread', 'syswrite')) {
      const decodes = ({ layers, uses, hasUnseenUses }: Opening): boolean =>
        /:(?:utf8|encoding\([^)]*\))\s*$/.test(layers ?? '') &&
        !hasUnseenUses &&
        !uses.some(({ name }) => name === 'binmode');
      const opening = openedAs(call, decodes);
      if (!opening) continue;
      yield {
        at: headOf(call.node),
        message: `${call.name} dies on a handle with an encoding layer. Use ${call.name === 'sysread' ? 'read' : 'print'}, or open it with ":raw".`,
        cause: { at: headOf(opening.node), external: opening.place, step: 'open', message: 'The layer is set here.' },
        fix: () => withheld('Only you can tell whether the data is text or bytes.'),
      };
    }
    for (const use of layerUses(model)) {
      const layer = use.layers.find((it) => !model.names.modules.has(`PerlIO:${it.name}`) && isWrong(it));
      if (!layer) continue;
      const meant = layerMeantBy(layer);
      yield {
        at: upTo(use.call.node, use.argument.node),
        message: `"${brief(use.text.slice(layer.start, layer.end))}" is no valid layer, so this call fails.${meant ? ` Use "${brief(meant)}".` : ''}`,
        fix: () => (meant ? replaceLayer(use, layer, meant) : withheld('It is not clear which layer is meant.')),
      };
    }
  },
};

function isWrong(layer: LayerText): boolean {
  const { name, argument } = layer;
  if (argument !== '' && !argument.endsWith(')')) return true;
  if (name === ':encoding') return /^(?:\(\s*\))?$|^\(uft/i.test(argument);
  return !LAYERS.has(name) && (!/^:[a-z_]\w*$/i.test(name) || layerMeantBy(layer) !== undefined);
}

const ENCODING = /^:(?:encoding[=-])?(u(?:tf|ft)[-_]?\d+(?:[lb]e)?|latin-?\d|iso[-_]?8859-?\d+|cp\d+|ascii)$/i;

function layerMeantBy({ name, argument }: LayerText): string | undefined {
  const encodingLayer = (encoding: string): string => `:encoding(${encoding.replace(/^u(?:tf|ft)[-_]?/i, 'UTF-')})`;
  const encoding = ENCODING.exec(name)?.[1];
  if (encoding) return encodingLayer(encoding);
  if (/^:bin(?:ary|mode)?$/.test(name)) return ':raw';
  const known =
    nearest(name.toLowerCase(), LAYERS.keys(), name.length > 6 ? 2 : 1) ??
    (/^:enc(?:ode)?$/.test(name) ? ':encoding' : undefined);
  const inner = argument.replace(/[()]/g, '').trim();
  if (known === ':encoding') return inner ? encodingLayer(inner) : undefined;
  return known && known + (inner ? `(${inner})` : '');
}
