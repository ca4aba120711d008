import { headOf } from '../../syntax/position';
import { firstTime, type Rule } from '../rule';

export const mixedBuffering: Rule = {
  id: 'mixed-buffering',
  level: 'warning',
  summary: 'Buffered and unbuffered calls are mixed on one handle.',
  why: '`<$fh>`, `read` and `eof` fill a buffer that `sysread` and `sysseek` know nothing of, so data is skipped. `syswrite` overtakes a `print` that is still in its buffer.',
  silentOn: 'A `seek` or a flush in between; a handle with `autoflush` or the `:unix` layer.',
  bad: "open my $in, '<:raw', $path or die \"Cannot read '$path': $!\";\nmy $header = <$in>;\nsysread $in, my $body, 4096 or die \"Cannot read '$path': $!\";",
  good: "open my $in, '<:raw', $path or die \"Cannot read '$path': $!\";\nmy $header = <$in>;\nread $in, my $body, 4096 or die \"Cannot read '$path': $!\";",
  *check(model) {
    const isNew = firstTime();
    for (const { name, node, handle } of model.callsTo('sysread', 'sysseek', 'syswrite')) {
      const state = handle?.state;
      const earlier = name === 'syswrite' ? state?.unflushedBy : state?.bufferedBy;
      if (
        !earlier ||
        state?.openings.some(({ layers, kind }) => kind === 'unknown' || layers?.includes('unix')) ||
        !isNew(earlier)
      )
        continue;
      yield {
        at: headOf(node),
        message:
          name === 'syswrite'
            ? 'This syswrite overtakes an earlier print that is still in the buffer. Use print here too, or flush first.'
            : `This ${name} ignores data that an earlier read has buffered. Use ${name.slice(3)} instead.`,
        cause: { at: headOf(earlier), message: 'This call uses the buffer.' },
      };
    }
  },
};
