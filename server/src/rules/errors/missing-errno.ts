import { memoize } from '../../common/collections';
import type { Model } from '../../model/model';
import { openingsOf, type IoCall } from '../../model/queries/calls';
import { complaintAbout, complaintAboutStatus, findVariable, mentionsErrno } from '../../model/queries/failure';
import { plainCommands } from '../../model/queries/status';
import { BUILTINS } from '../../syntax/keywords';
import { headOf, statementOf } from '../../syntax/position';
import { templateOf, tidy } from '../../syntax/template';
import type { Call, Node } from '../../syntax/tree';
import { findInside, literalText } from '../../syntax/walk';
import { insert, replace } from '../editing/edits';
import { fixOf, manually, withheld } from '../editing/repairs';
import { ERRNO, quote } from '../editing/strings';
import { firstTime, type Edit, type Report, type Rule } from '../rule';

export const missingErrno: Rule = {
  id: 'missing-errno',
  level: 'hint',
  summary: 'The message for a failed call does not say why it failed.',
  why: 'Only `$!` tells a missing file from a forbidden one or a full disk. It is a warning where the message tries and fails: `$!` in single quotes is just text, and `$@` belongs to `eval`. After a `system` that ran, the reason is in `$?`.',
  silentOn:
    '`$^E`, the English names, `$?` for the `close` of a pipe, a message that a function builds, and a sub that the file never gives `$!`.',
  bad: "open my $in, '<', $path or die \"Cannot read '$path'\";",
  good: "open my $in, '<', $path or die \"Cannot read '$path': $!\";",
  fix: 'Unsafe, since the message changes: adds `$!` to its first sentence. There is none for the `close` of a pipe.',
  change: 'the message gives the reason',
  *check(model) {
    const isNew = firstTime();
    for (const call of model.callsWhere(({ fails }) => fails === 'errno')) {
      const complaint = complaintAbout(model, call) ?? ownComplaintAbout(model, call);
      if (!complaint || givesReason(model, call, complaint) || !isNew(complaint)) continue;
      yield { at: headOf(complaint), ...describe(model, call, complaint) };
    }
    for (const call of plainCommands(model)) yield* errnoOfCommand(model, call);
  },
};

/** The subs that the file gives `$!` after a failure, and which thus do not add it themselves. */
const takeErrno = memoize((model: Model) => {
  const handlers = model.callsWhere(({ fails }) => fails === 'errno').map((it) => model.outcomeOf(it).onFailure);
  return new Set(
    handlers.flatMap((it) =>
      it?.kind === 'call' && !BUILTINS.has(it.name) && mentionsErrno(model, it) ? it.name : [],
    ),
  );
});

function ownComplaintAbout(model: Model, call: IoCall): Call | undefined {
  const { onFailure } = model.outcomeOf(call);
  const isMessage = onFailure?.kind === 'call' && onFailure.args.length === 1 && onFailure.args[0]?.kind === 'string';
  return isMessage && takeErrno(model).has(onFailure.name) ? onFailure : undefined;
}

function* errnoOfCommand(model: Model, call: IoCall): Iterable<Report> {
  const complaint = call.name === 'system' ? complaintAboutStatus(model, call) : undefined;
  const errno = complaint && findVariable(model, complaint, '$!');
  if (!errno || findVariable(model, statementOf(call.node), '$?')) return;
  yield {
    at: headOf(complaint),
    message: '$! tells only why a program could not start. One that ran and failed leaves its status in $?.',
    fix: () => withheld('Both may be of use: $! where $? is -1, and $? >> 8 otherwise.'),
  };
}

function mayClosePipe(call: IoCall): boolean {
  return call.name === 'close' && openingsOf(call).every(({ kind }) => kind !== 'file');
}

/** Whether the file tests the whole text of an error that it has caught. */
const mayBeCompared = memoize((model: Model) =>
  (model.names.symbols.findGlobal('$', '@')?.references ?? []).some(
    ({ parent }) =>
      parent?.kind === 'binary' &&
      /^(?:eq|ne)$/.test(parent.operator) &&
      !parent.operands.some((it) => literalText(it) === ''),
  ),
);

function givesReason(model: Model, call: IoCall, complaint: Call): boolean {
  const isBuilt = (node: Node): boolean =>
    node !== complaint && (node.kind === 'method' || (node.kind === 'call' && node.name !== 'sprintf'));
  if (mentionsErrno(model, complaint) || call.opening?.kind === 'memory' || findInside(complaint, isBuilt)) return true;
  return mayClosePipe(call) && findVariable(model, complaint, '$?') !== undefined;
}

function describe(model: Model, call: IoCall, complaint: Call): Omit<Report, 'at'> {
  const quoted = findInside(
    complaint,
    (node) => node.kind === 'string' && !node.interpolates && /\$!/.test(literalText(node) ?? ''),
  );
  if (quoted) {
    const pieces = (literalText(quoted) ?? '').split(/(\$!|\$[a-z_]\w*(?![\w[{:]|->)|\\n)/i).map((piece) => {
      if (piece === '\\n') return '\n';
      return piece === '$!' || (/^\$\w+$/.test(piece) && model.names.visible(piece, quoted.start))
        ? { code: piece }
        : piece;
    });
    return {
      level: 'warning',
      message: 'In single quotes $! is just text, so the reason is never shown. Use double quotes.',
      fix: () => fixOf('Use double quotes', replace(quoted, quote(model, pieces) ?? '$!')),
    };
  }
  const evalError = findVariable(model, complaint, '$@');
  if (evalError) {
    return {
      level: 'warning',
      message: '$@ holds the error of the last eval, not of this call. Use $!.',
      fix: () => fixOf('Use $!', replace(evalError, '$!')),
    };
  }
  return {
    message: 'This message does not say why the call failed. Add $!.',
    fix: () =>
      mayClosePipe(call)
        ? withheld('This may close a pipe, and $! is empty where it is the command that failed.')
        : manually(
            fixOf(
              'Add $!',
              addErrno(model, complaint) ??
                withheld('The message is no plain string, so there is no clear place for $!.'),
            ),
            mayBeCompared(model) && 'The script compares the text of an error that it has caught.',
          ),
  };
}

function addErrno(model: Model, complaint: Call): Edit | undefined {
  const last = complaint.args.at(-1);
  if (!last) return complaint.hasParens ? insert(complaint.end - 1, '$!') : insert(complaint.end, ' $!');
  const strings = complaint.args.flatMap((it) => (it.kind === 'binary' && it.operator === '.' ? it.operands : [it]));
  const sentenceEnds = strings.flatMap((string) =>
    templateOf(string).flatMap((piece, index, template) => {
      const isLast = string === strings.at(-1) && index === template.length - 1;
      if (typeof piece !== 'string') return isLast ? [{ string, index: index + 1, offset: 0 }] : [];
      const start = index === 0 && string === strings[0] ? piece.length - piece.trimStart().length : 0;
      const length = piece.slice(start).search(isLast ? SENTENCE_END_OR_END : SENTENCE_END);
      return length < 0 ? [] : [{ string, index, offset: start + length }];
    }),
  );
  // The reason belongs to the first sentence. What follows is advice or comfort.
  const { string, index = 0, offset = 0 } = sentenceEnds[0] ?? {};
  if (string?.kind !== 'string' || string.form !== 'quotes') return undefined;
  const template = templateOf(string);
  const piece = template[index];
  const tail = typeof piece === 'string' ? piece : '';
  const isEnd = index >= template.length - 1 && string === strings.at(-1) && /^[\s.:!,]*$/.test(tail.slice(offset));
  const rest = isEnd ? tail.slice(offset).replace(/[^\n]/g, '') : tail.slice(offset);
  const text = quote(model, [
    ...tidy([...template.slice(0, index), tail.slice(0, offset)]),
    ': ',
    ERRNO,
    rest,
    ...template.slice(index + 1),
  ]);
  return text === undefined ? undefined : replace(string, text);
}

const SENTENCE_END = /[ .:!]{0,9}\n|[.!]{1,9}(?= +[A-Z])/;
const SENTENCE_END_OR_END = new RegExp(`${SENTENCE_END.source}|[\\s.:!,]{0,20}$`);
