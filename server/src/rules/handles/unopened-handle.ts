import { memoize } from '../../common/collections';
import { nearest } from '../../common/spelling';
import type { Model } from '../../model/model';
import { sketchOf, type IoCall } from '../../model/queries/calls';
import { callsByHandle, openingsByHolder } from '../../model/queries/handles';
import { barewordOf, fileOpens } from '../../model/queries/openings';
import { isNeverOpened, isPathForHandle } from '../../model/queries/unopened';
import { handleState, readBy, readOfNewline } from '../../model/queries/values';
import { isModification, type PerlSymbol } from '../../model/queries/variables';
import { isCallOf, subAround, upTo } from '../../syntax/position';
import { literalsIn } from '../../syntax/shape';
import { expressionsIn, templateOf } from '../../syntax/template';
import type { Node, Word } from '../../syntax/tree';
import { closest } from '../../syntax/walk';
import { insert, replace, replaceTerm } from '../editing/edits';
import { fixOf, manually, withheld } from '../editing/repairs';
import { brief, firstTime, type Report, type Rule } from '../rule';

export const unopenedHandle: Rule = {
  id: 'unopened-handle',
  level: 'error',
  summary: 'A handle is used that nothing opens.',
  why: 'A bareword needs no declaration, so even `use strict` lets a misspelt one pass. A print to it goes nowhere, a read gives nothing, and a `close` leaves the real handle open. The same holds for the name of a file in the place of its handle, for `close` of a path, a line or a `fileno`, and for `<$pattern>`, which reads from a handle of that name and is no glob. Where other code could open the bareword, it is a warning only if a variable of the same name holds a handle.',
  silentOn:
    'The standard handles, `DATA` and `ARGV`; a glob that is assigned or passed on; `socket`, `pipe` and `tie`; a name that a module, a loaded file or a string may open or define.',
  bad: 'open REPORT, \'>\', $path or die "Cannot write \'$path\': $!";\nprint REPROT "done\\n";',
  good: 'open my $report, \'>\', $path or die "Cannot write \'$path\': $!";\nprint {$report} "done\\n";',
  fix: 'Unsafe: writes the name of the open handle, where one is a single slip away. Unless the two have the same letters, and for `close`, it is left to the light bulb.',
  change: 'uses the open handle',
  *check(model) {
    const isNew = firstTime();
    for (const call of model.calls) {
      const word = call.opening ? undefined : barewordOf(model, call);
      if (!word || !isNew(word.slot)) continue;
      if (!isNeverOpened(model, word)) {
        yield* lostSigil(model, word);
        continue;
      }
      const opened = barewordsOpened(model);
      const meant =
        opened.find((it) => it.toLowerCase() === word.name.toLowerCase()) ??
        nearest(word.name, [...opened, 'STDOUT', 'STDERR', 'STDIN'], word.name.length > 3 ? 1 : 0);
      const closest = meant ?? nearest(word.name, opened);
      yield {
        at: word,
        message: `Nothing opens ${brief(word.name)}, so ${effectOf(call)}. ${meant ? `Did you mean ${brief(meant)}?` : `Open it first${closest ? `, or use one that is opened, such as ${brief(closest)}` : ''}.`}`,
        awaitsMore: true,

        fix: () =>
          meant
            ? manually(
                fixOf(`Write ${meant}`, replace(word, meant)),
                (!call.access || lettersOf(word.name) !== lettersOf(meant)) &&
                  'This may as well be another handle, whose open is missing.',
              )
            : withheld('No handle that is opened has nearly this name.'),
      };
    }
    for (const close of model.callsTo('close')) yield* closeOfOther(model, close);
    for (const read of model.callsTo('readline')) yield* patternInAngles(model, read);
    for (const call of model.calls) {
      if (call.access && isPathForHandle(model, call) && isNew(call.handle?.symbol))
        yield {
          at: upTo(call.node, call.handle?.node ?? call.node),
          message: `This is the name of a file and no handle, so ${effectOf(call)}. Open the file, and use its handle here.`,
          awaitsMore: true,
          fix: () => withheld('Only you can tell which handle is meant.'),
        };
    }
  },
};

const effectOf = ({ access }: IoCall): string =>
  access === 'write' ? 'this output is lost' : access === 'read' ? 'this read gives nothing' : 'this call fails';

/** Other code may open a bareword, but hardly one that is named like the handle in a variable at hand. */
function* lostSigil(model: Model, word: Word): Iterable<Report> {
  const variable = model.names.visible(`$${word.name}`, word.start);
  if (!variable?.declaration || !openingsByHolder(model).has(variable)) return;
  const isMereUse = (it: Node): boolean =>
    subAround(it) !== subAround(word) || (callsByHandle(model).has(it) && !callsByHandle(model).get(it)?.opening);
  if (
    variable.owner === subAround(word) &&
    variable.owner &&
    model.names.symbols.of(word).references.every(isMereUse) &&
    !openingsByHolder(model).has(model.names.symbols.of(word))
  )
    yield {
      at: word,
      level: 'warning',
      message: `Nothing in this file opens ${brief(word.name)}. Did you mean $${brief(word.name)}?`,
      awaitsMore: true,
      fix: () => manually(fixOf(`Write $${word.name}`, insert(word.start, '$')), 'Another file may open the bareword.'),
    };
}

const lettersOf = (name: string): string => name.toUpperCase().split('').sort().join('');

/** More than a real file has, and few enough to compare with each name. */
const MAX_CANDIDATES = 200;

const barewordsOpened = memoize((model: Model): string[] =>
  [
    ...new Set([
      ...model.calls.flatMap((call) => (call.opening && barewordOf(model, call)?.name) ?? []),
      ...model.projectContext.linked.libraries.flatMap(({ opened }) =>
        [...opened.keys()].flatMap((name) => /^main::(\w+)$/.exec(name)?.[1] ?? []),
      ),
    ]),
  ].slice(0, MAX_CANDIDATES),
);

const pathVariables = memoize(
  (model: Model) =>
    new Set(
      fileOpens(model).flatMap(({ args }) =>
        args
          .slice(1)
          .flatMap(({ node }) => expressionsIn(templateOf(node)))
          .flatMap((it) => (it.kind === 'variable' ? it.slot : [])),
      ),
    ),
);

/** Whether a variable with one value is a part of the path of an open, and is a handle to no call but `close`. */
const holdsPath = memoize((model: Model) => {
  const isOnlyClosed = (it: Node): boolean =>
    /^(?:close)?$/.test(callsByHandle(model).get(it.parent?.kind === 'declaration' ? it.parent : it)?.name ?? '');
  const isDuplicated = (it: Node): boolean => {
    const call = closest(it, ({ kind }) => kind === 'call');
    return isCallOf(call, 'ref') || (isCallOf(call, 'open') && literalsIn(call).includes('&'));
  };
  return memoize(
    ({ slot, references, isSpecial }: PerlSymbol) =>
      pathVariables(model).has(slot) &&
      !isSpecial &&
      references.filter(isModification).length <= 1 &&
      references.every((it) => isOnlyClosed(it) && !isDuplicated(it)),
  );
});

function* closeOfOther(model: Model, { handle, node, form }: IoCall): Iterable<Report> {
  if (!handle?.symbol || form === 'method' || handle.node.kind !== 'variable' || handle.value.get(handleState)) return;
  const { symbol, value } = handle;
  const isNumber = model.callAt(value.source)?.name === 'fileno';
  // A line may be the name of a bareword handle, but not with its newline.
  const isLine = value.get(readBy) !== undefined && readOfNewline(value) !== undefined;
  if (!isNumber && !isLine && !holdsPath(model)(symbol)) return;
  yield {
    at: upTo(node, handle.node),
    message: `This is ${isNumber ? 'the number of a descriptor' : isLine ? 'a line that was read,' : 'a path'} and no handle, so the file stays open. Close the handle.`,
    fix: () => withheld('Only you can tell which handle is meant.'),
  };
}

function* patternInAngles(model: Model, { node, handle }: IoCall): Iterable<Report> {
  // In a string, `*STDIN` is the name of a handle.
  if (
    node.kind !== 'readline' ||
    handle?.node.kind !== 'variable' ||
    !/[*?]/.test(sketchOf(handle.value).replace(/^\*[\w:\0]+$/, ''))
  )
    return;
  const name = model.source(handle.node);
  yield {
    at: node,
    message: `With one variable in them, the brackets read from a handle, and this is a pattern, so they give nothing. Write glob(${brief(name)}).`,
    fix: () =>
      manually(
        fixOf('Use glob', replaceTerm(model, node, `glob(${name})`)),
        'The code that works on these files has never run.',
      ),
  };
}
