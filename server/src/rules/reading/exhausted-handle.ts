import type { Model } from '../../model/model';
import { openedAs, sketchOf, type Opening } from '../../model/queries/calls';
import { fileOpens } from '../../model/queries/openings';
import { mayWait, searchableCallsIn } from '../../model/queries/order';
import { mayDifferSince } from '../../model/queries/reopening';
import { handleState } from '../../model/queries/values';
import { loopDrivenBy } from '../../syntax/context';
import { conditionAround, headOf, loopAround } from '../../syntax/position';
import type { Node } from '../../syntax/tree';
import { contains } from '../../syntax/walk';
import { firstTime, type Rule } from '../rule';

const MESSAGES = {
  directory:
    'Once a directory is listed to its end, each further read gives nothing. Call rewinddir, or keep the names in an array.',
  loop: 'This reads the file to its end in the first round of the outer loop, and gets nothing in later ones. Read it into an array first, or seek back to its start.',
  file: 'This handle is at its end by now, so the read gives nothing. Seek back to its start, or keep the lines in an array.',
};

export const exhaustedHandle: Rule = {
  id: 'exhausted-handle',
  level: 'warning',
  summary: 'A handle is read after it was read to its end.',
  why: 'A handle keeps its place. After a read in list context, or a loop that ran to its end, each further read gives nothing. So an inner loop over a file runs only in the first round of the outer one. A file that is opened with `+>>` is at its end from the start.',
  silentOn:
    'A `seek`, a `rewinddir` or an open between the two; a loop that `last` may leave; terminals and standard input; a file that the script also writes; code that waits for more; a loop that only drains the handle.',
  bad: "open my $in, '<', $path or die \"Cannot read '$path': $!\";\nmy ($header) = <$in>;\nwhile (my $line = <$in>) { print $line }",
  good: "open my $in, '<', $path or die \"Cannot read '$path': $!\";\nmy $header = <$in>;\nwhile (my $line = <$in>) { print $line }",
  *check(model) {
    const isNew = firstTime();
    const written = new Set(
      fileOpens(model).flatMap(({ opening }) => (opening.mode?.writes ? opening.target?.key : [])),
    );
    for (const call of model.callsTo('readline', 'read', 'getc', 'readdir')) {
      const { node, handle } = call;
      const { exhaustedBy, mayBeSpentBy, closedBy } = handle?.state ?? {};
      const cause = exhaustedBy ?? (mayBeSpentBy === node ? node : undefined);
      const isFinite = ({ kind, mode, target }: Opening): boolean =>
        (kind === 'file' || kind === 'pipe' || kind === 'directory') &&
        !mode?.writes &&
        !written.has(target?.key) &&
        !/^\/(?:dev|proc|sys)\//.test(sketchOf(target));
      const startsAtEnd = (it: Opening): boolean => it.node === cause && it.kind === 'file';
      const opening = cause && !closedBy ? openedAs(call, (it) => isFinite(it) || startsAtEnd(it)) : undefined;
      if (!cause || !opening || onlyDrains(node) || mayDifferSince(model, cause, call)) continue;
      if (mayGetMore(model, opening, cause, node) || !isNew(cause)) continue;
      yield {
        at: headOf(node),
        message: MESSAGES[opening.kind === 'directory' ? 'directory' : cause === node ? 'loop' : 'file'],
        cause:
          cause === node
            ? { at: headOf(opening.node), step: 'open', message: 'Opened only once, here.' }
            : {
                at: headOf(cause),
                message: startsAtEnd(opening) ? 'With "+>>" it starts at the end.' : 'This reads all that is left.',
              },
      };
    }
  },
};

/** `1 while <PIPE>` wants the end and no line. */
function onlyDrains(read: Node): boolean {
  const body = loopDrivenBy(read)?.body;
  if (body?.kind === 'block') return body.statements.length === 0;
  return body?.kind === 'statement' && body.expression.kind === 'number';
}

function mayGetMore(model: Model, opening: Opening, cause: Node, read: Node): boolean {
  let outermostLoop: Node | undefined;
  for (let loop = loopAround(read); loop && !contains(loop, opening.node); loop = loopAround(loop))
    outermostLoop = loop;
  const span = { start: Math.min(cause.start, (outermostLoop ?? cause).start), end: (outermostLoop ?? read).end };
  const calls = searchableCallsIn(model, span);
  if (!calls) return true;
  const uses = calls.filter((call) => call.handle?.value.get(handleState)?.openings.includes(opening));
  const isMoved = uses.some(({ name }) => /seek|^eof$|rewind/.test(name));
  // A loop that ends with its own input asks once more, and rightly gets nothing.
  const isOwnLoop = cause === read && uses.some(({ node }) => node !== read && conditionAround(node) === outermostLoop);
  return isMoved || isOwnLoop || (cause === read && loopDrivenBy(read) === outermostLoop) || mayWait(model, read, span);
}
