import { openedAs } from '../../model/queries/calls';
import { layerUses } from '../../model/queries/layers';
import { upTo } from '../../syntax/position';
import { replaceLayer } from '../editing/layers';
import type { Rule } from '../rule';

export const laxUtf8: Rule = {
  id: 'lax-utf8',
  level: 'hint',
  summary: '`:utf8` is used on input.',
  why: '`:utf8` marks the bytes as UTF-8 without decoding them, so malformed input becomes a malformed string, and later string operations can die on it.',
  silentOn: 'Output, where there is nothing to validate.',
  bad: "open my $in, '<:utf8', $path or die \"Cannot read '$path': $!\";",
  good: "open my $in, '<:encoding(UTF-8)', $path or die \"Cannot read '$path': $!\";",
  fix: 'Unsafe, since malformed bytes now read as `\\xNN`: uses `:encoding(UTF-8)`.',
  change: 'malformed bytes read as \\xNN',
  policies: ['InputOutput::RequireEncodingWithUTF8Layer'],
  *check(model) {
    for (const use of layerUses(model)) {
      const { call, layers, argument } = use;
      const layer = layers.find(({ name }) => name === ':utf8');
      if (!layer || layers.some(({ name }) => name === ':encoding')) continue;
      const isInput = /^\*(?:STDIN|DATA)$/.test(call.handle?.symbol?.name ?? '');
      if (!(call.opening ? call.opening.mode?.reads : isInput || openedAs(call, ({ mode }) => mode?.reads))) continue;
      yield {
        at: upTo(call.node, argument.node),
        message: '":utf8" lets malformed input in unchecked. Use ":encoding(UTF-8)".',
        fix: () => replaceLayer(use, layer, ':encoding(UTF-8)'),
      };
    }
  },
};
