// After an edit only the outermost statements around it are read again. The result is that of a whole parse.
import { block } from './build';
import { changeBetween } from './change';
import { parse, read, startOfCode } from './parse';
import { FREE_WASTE, Scanner } from './scanner';
import { shift } from './shift';
import { countWhile, lastFrom } from './sorted';
import type { Checkpoint, Span, Statement, Tree } from './tree';

/** The new tree takes the nodes of the old one, which must not be used again. */
export function reparse(old: Tree, text: string): Tree {
  if (old.isTooDeep || old.progress.wasted > FREE_WASTE) return parse(text);
  const change = changeBetween(old.text, text);
  const from = checkpointBefore(old, change.start) ?? { start: startOfCode(text), declarations: 0, wasted: 0 };
  const s = new Scanner(text, from.start, text.length, false);
  for (const declaration of old.progress.declarations.slice(0, from.declarations)) s.declare(...declaration);
  const growth = text.length - old.text.length;
  const lastChangedLineEnd = s.lineEnd(change.end);
  let until: Checkpoint | undefined;
  const middle = read(s, ({ start }) => {
    const same = start > lastChangedLineEnd ? lastFrom(old.progress.checkpoints, start - growth) : undefined;
    if (same?.start === start - growth && isInStep(s, old, from, same)) until = same;
    return until !== undefined;
  });
  if (middle.isTooDeep) return middle;
  keepUnchanged(old, middle, change.start);
  return splice(old, from, middle, until, growth);
}

/** A statement looks ahead to the end of its line and into the next statement; one that failed, any distance. */
function checkpointBefore({ text, progress: { checkpoints } }: Tree, offset: number): Checkpoint | undefined {
  const lineStart = text.lastIndexOf('\n', offset - 1);
  return checkpoints[countWhile(checkpoints, ({ start, wasted }) => start < lineStart && wasted === 0) - 3];
}

/** Whether the parser would read on from here as it did from an old checkpoint. */
function isInStep(s: Scanner, { progress }: Tree, from: Checkpoint, checkpoint: Checkpoint): boolean {
  if (s.declarations.length !== checkpoint.declarations || s.wasted + progress.wasted > FREE_WASTE) return false;
  for (let i = from.declarations; i < checkpoint.declarations; i++) {
    if (s.declarations[i]?.join() !== progress.declarations[i]?.join()) return false;
  }
  return true;
}

/** Statements before the edit were read again only in case they looked ahead into it. The model knows the old nodes. */
function keepUnchanged(old: Tree, middle: Tree, editStart: number): void {
  const { statements } = middle.root;
  for (const [i, statement] of statements.entries()) {
    const next = lastFrom(middle.progress.checkpoints, editStart);
    const same = lastFrom(old.root.statements, statement.start);
    const hasFailed = next?.wasted !== 0 || lastFrom(old.progress.checkpoints, editStart)?.wasted !== 0;
    if (!next || hasFailed || statement.end > next.start || same?.start !== statement.start) return;
    if (same.end !== statement.end || same.kind !== statement.kind || same.kind === 'unparsed') return;
    statements[i] = same;
  }
}

function splice(old: Tree, from: Checkpoint, middle: Tree, until: Checkpoint | undefined, growth: number): Tree {
  const join = <Item extends { start: number }>(of: (tree: Tree) => Item[], move: (item: Item) => Item): Item[] => {
    const after = until ? of(old).filter(({ start }) => start >= until.start) : [];
    return of(old)
      .filter(({ start }) => start < from.start)
      .concat(of(middle), after.map(move));
  };
  const moved = ({ start, end }: Span): Span => ({ start: start + growth, end: end + growth });
  const { text, progress } = middle;
  const moreWaste = until ? progress.wasted - until.wasted : 0;
  const shifted = (statement: Statement): Statement => {
    if (growth !== 0) shift(statement, growth);
    return statement;
  };
  return {
    text,
    // These come first, since a node may share its span with them.
    unparsed: join((tree) => tree.unparsed, moved),
    comments: join((tree) => tree.comments, moved),
    prose: join((tree) => tree.prose, moved),
    heredocs: join((tree) => tree.heredocs, moved),
    root: block(
      startOfCode(text),
      text.length,
      join((tree) => tree.root.statements, shifted),
    ),
    isTooDeep: false,
    progress: {
      checkpoints: join(
        (tree) => tree.progress.checkpoints,
        ({ start, declarations, wasted }) => ({ start: start + growth, declarations, wasted: wasted + moreWaste }),
      ),
      declarations: progress.declarations.concat(until ? old.progress.declarations.slice(until.declarations) : []),
      wasted: until ? old.progress.wasted + moreWaste : progress.wasted,
    },
  };
}
