import { Model } from '../../model/model';
import type { LineUse } from '../../model/queries/calls';
import { isWide, lastName, readsWithout, usesOfInvisible, type DataRead } from '../../model/queries/dataFiles';
import { placeOfUse } from '../../model/queries/lineHarm';
import { quotedCode } from '../../model/queries/search';
import { LIKELY } from '../../model/queries/values';
import { soundsLike } from '../../reference/guesses';
import { SINCE } from '../../reference/perlVersions';
import { isListTarget, loopTestedBy } from '../../syntax/context';
import {
  assignmentOf,
  hasModifier,
  headOf,
  isCallOf,
  loopAround,
  statementOf,
  subAround,
  targetOf,
} from '../../syntax/position';
import type { Node } from '../../syntax/tree';
import { closest, contains, findInside } from '../../syntax/walk';
import { insertAfter, insertFirstIn } from '../editing/edits';
import { withLayer } from '../editing/opens';
import { fixOf, fromPerl, NO_FIT, withheld } from '../editing/repairs';
import { brief, firstTime, type Edit, type Report, type Rule } from '../rule';

const SPELLS_MARK = /feff|\\xef\b|\\xef\\|\\x\{ef\}|\\357|\bBOM\b|BYTE ORDER|\ufeff|\xef\xbb/i;

export const bomData: Rule = {
  id: 'bom-data',
  level: 'warning',
  summary:
    'A file starts with a byte order mark that the script does not expect, or is UTF-16 and read without its layer.',
  why: 'Excel and Notepad can put an invisible mark before the first line. Perl keeps it, also with `:encoding(UTF-8)`, so the first line or its first field equals no plain word. A UTF-16 file that is read without its layer has a zero byte beside each letter, and no line matches.',
  silentOn:
    'A script that names the mark or decodes by itself; a first line that is passed over, or cleaned by an `s///`; a comparison or a pattern that is not about the first line; a file that the script may write.',
  given: {
    files: { 'users.csv': '\ufeffid,name\n1,Ann\n' },
    description: 'Where `users.csv` starts with a byte order mark:',
  },
  bad: "open my $in, '<', 'users.csv' or die \"Cannot read users.csv: $!\";\nmy $header = <$in>;\nmy ($first) = split /,/, $header;\nprint \"has ids\\n\" if $first eq 'id';",
  good: "open my $in, '<', 'users.csv' or die \"Cannot read users.csv: $!\";\nmy $header = <$in>;\n$header =~ s/^\\xEF\\xBB\\xBF//;\nmy ($first) = split /,/, $header;\nprint \"has ids\\n\" if $first eq 'id';",
  fix: 'Unsafe: takes the mark off the line where it is read, or adds the layer of UTF-16.',
  change: 'the text that is read changes',
  *check(model) {
    const reads = readsWithout(model, /via|utf-?16|ucs|bom/i).filter(({ head }) => head.hasMark || isWide(head));
    if (reads.length === 0 || dealsWithMark(model)) return;
    const firstReads = reads.filter(
      ({ read, opening }) => opening.uses.find(({ access, name }) => access ?? name.endsWith('seek')) === read,
    );
    for (const from of firstReads) if (isWide(from.head)) yield* undecoded(model, from);
    const isNew = firstTime();
    const marked = firstReads.filter(({ head }) => head.encoding === 'UTF-8');
    for (const { use, from } of usesOfInvisible(model, 'mark', marked, ({ lineUses }) => [...lineUses])) {
      const effect = effectOf(model, use, from);
      if (!effect || !isNew(from)) continue;
      yield {
        at: placeOfUse(use),
        message: `${brief(lastName(from.path))} starts with an invisible byte order mark, so on its first line ${effect}. Remove the mark after the read.`,
        cause: { at: headOf(from.read.node), message: 'The first line is read here, with the mark.' },
        fix: () => fixOf('Remove the byte order mark', removeMark(model, from) ?? NO_FIT),
      };
    }
  },
};

/** The flow follows an `s///` to the lines that it cleans, so one of those says nothing of the other files. */
function dealsWithMark(model: Model): boolean {
  const isSpelled = (it: Node): boolean =>
    it.kind === 'pattern'
      ? it.operator !== 's' && SPELLS_MARK.test(it.regex)
      : it.kind === 'text'
        ? SPELLS_MARK.test(it.value)
        : it.kind === 'number' && it.value === 0xfeff;
  return (
    findInside(
      model.tree.root,
      (it) =>
        isSpelled(it) ||
        ('name' in it && soundsLike(it.name, 'decoding')) ||
        (it.kind === 'use' && soundsLike(it.module, 'decoding')),
    ) !== undefined
  );
}

function* undecoded(model: Model, { read, opening, head, path, layers = '' }: DataRead): Iterable<Report> {
  // Bytes that are only copied, or whose zeros are taken out, do as they are.
  if (
    read.separator.text !== '\n' ||
    /:raw|:bytes/.test(layers) ||
    /\\(?:0+(?!\d)|x0+\b|x\{0+\})/.test(quotedCode(model))
  )
    return;
  const encoding = `:encoding(${head.hasMark ? 'UTF-16' : head.encoding})`;
  const layer = head.lineEnds === 'CRLF' ? `:raw${encoding}:crlf` : encoding;
  yield {
    at: headOf(read.node),
    message: `${brief(lastName(path))} is UTF-16, so its lines come with a zero byte beside each letter and match nothing. Open it with "${layer}".`,
    cause: { at: headOf(opening.node), message: 'Opened without that layer here.' },
    fix: () =>
      layers === ''
        ? fromPerl(SINCE.layers, fixOf('Read it as UTF-16', withLayer(model, opening, layer)))
        : withheld('The handle has other layers, and only you can tell which should stay.'),
  };
}

function effectOf(model: Model, { harm, other, node, doubt }: LineUse, { head, read }: DataRead): string | undefined {
  const [first = ''] = head.lines;
  const isItsStart = (text = ''): boolean =>
    text !== '' && first.startsWith(text) && !/^\w\w/.test(first.slice(text.length - 1));
  if (harm === 'text' || harm === 'expected')
    return isItsStart(other?.text?.trimEnd()) ? 'this comparison fails' : undefined;
  if (harm === 'keys') return isItsStart(other?.text) ? 'the key is stored with it, and is not found here' : undefined;
  if (harm === 'anchored' && node.kind === 'pattern')
    return needsStartOf(first, node.regex) ? 'this pattern does not match' : undefined;
  // Nothing tells whether these are meant for the first line, unless no line is passed over.
  const loop = loopAround(node);
  const skips = (it: Node): boolean =>
    it.start >= read.node.start &&
    it.start < node.start &&
    (isCallOf(it, 'next', 'shift', 'splice') ||
      (it.kind === 'variable' && it.name === '.') ||
      (it.kind === 'binary' && it.operator.startsWith('..')) ||
      (it.kind === 'subscript' && it.index.kind === 'number' && it.index.value === 1));
  const mayPassOver =
    doubt === LIKELY ||
    findInside(subAround(node) ?? model.tree.root, skips) !== undefined ||
    (loop && closest(node, (it) => it.kind === 'branch' && contains(it.body, node) && contains(loop, it)));
  if (mayPassOver) return undefined;
  return harm === 'path' ? 'this names the wrong file' : harm === 'key' ? 'this key is not found' : undefined;
}

/** Whether a pattern starts with plain text that a line starts with too. */
function needsStartOf(line: string, pattern: string): boolean {
  const start = /^(?:\^|\\A)(?:\\s\*)?((?:[\w#>@,;:<=%&~'" -]|\\\W)+)(?![?*{])/.exec(pattern)?.[1];
  return start !== undefined && !pattern.includes('|') && line.startsWith(start.replace(/\\(.)/g, '$1'));
}

function removeMark(model: Model, { read: { node }, layers = '' }: DataRead): Edit | undefined {
  const removal = /utf-?8/i.test(layers) ? 's/^\\x{FEFF}//' : 's/^\\xEF\\xBB\\xBF//';
  const assignment = assignmentOf(node);
  const target = assignment && targetOf(assignment);
  if (model.callAt(node)?.name !== 'readline') return undefined;
  if (target && (target.kind !== 'variable' || !/[$@]/.test(target.sigil))) return undefined;
  const name = target && model.source(target);
  const code = !name ? `${removal};` : isListTarget(target) ? `${removal} for ${name};` : `${name} =~ ${removal};`;
  const statement = statementOf(node);
  const loop = loopTestedBy(assignment ?? node) ?? (statement.kind === 'while' && assignment ? statement : undefined);
  if (loop) return loop.body.kind === 'block' && !loop.isNegated ? insertFirstIn(model, loop.body, code) : undefined;
  return name && statement.kind === 'statement' && !hasModifier(statement)
    ? insertAfter(model, statement, code)
    : undefined;
}
