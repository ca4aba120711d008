import { complaintAbout, findVariable, mentionsErrno } from '../../model/failure';
import { openingsOf, type IoCall } from '../../model/ioCall';
import type { Model } from '../../model/model';
import { headOf } from '../../model/surroundings';
import { templateOf, tidy } from '../../model/template';
import type { Call, Node } from '../../syntax/tree';
import { findInside, literalText } from '../../syntax/walk';
import { fixOf, insert, replace } from '../editing/edits';
import { ERRNO, quote } from '../editing/strings';
import { firstTime, type Edit, type Report, type Rule } from '../rule';

const SETS_ERRNO =
  'open sysopen opendir close closedir chdir mkdir rmdir unlink rename link symlink chmod chown utime flock seek sysseek truncate IO::File::new IO::File::open File::Copy::copy File::Copy::move File::Copy::cp File::Copy::mv';

export const missingErrno: Rule = {
  id: 'missing-errno',
  level: 'hint',
  summary: 'The message for a failed call does not say why it failed.',
  why: 'Only `$!` tells a missing file from a forbidden one or a full disk. It is a warning where the message tries and fails: `$!` in single quotes is just text, and `$@` belongs to `eval`.',
  silentOn: '`$^E`, the English names, `$?` for the `close` of a pipe, and a message that a function builds.',
  bad: "open my $in, '<', $path or die \"Cannot read '$path'\";",
  good: "open my $in, '<', $path or die \"Cannot read '$path': $!\";",
  fix: 'Unsafe, since the message changes: adds `$!`.',
  *check(model) {
    const isNew = firstTime();
    for (const call of model.callsTo(...SETS_ERRNO.split(' '))) {
      const complaint = complaintAbout(model, call);
      if (!complaint || givesReason(model, call, complaint) || !isNew(complaint)) continue;
      yield { at: headOf(complaint), ...describe(model, complaint) };
    }
  },
};

function givesReason(model: Model, call: IoCall, complaint: Call): boolean {
  const mayBePipe = call.name === 'close' && openingsOf(call).every(({ kind }) => kind !== 'file');
  const isBuilt = (node: Node): boolean =>
    node !== complaint && (node.kind === 'method' || (node.kind === 'call' && node.name !== 'sprintf'));
  if (mentionsErrno(model, complaint) || call.opening?.kind === 'memory' || findInside(complaint, isBuilt)) return true;
  return mayBePipe && findVariable(model, complaint, '$?') !== undefined;
}

function describe(model: Model, complaint: Call): Omit<Report, 'at'> {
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
    fix: () => fixOf('Add $!', addErrno(model, complaint)),
  };
}

function addErrno(model: Model, complaint: Call): Edit | undefined {
  const last = complaint.args.at(-1);
  if (!last) return complaint.hasParens ? insert(complaint.end - 1, '$!') : insert(complaint.end, ' $!');
  const string = last.kind === 'binary' && last.operator === '.' ? last.operands.at(-1) : last;
  if (string?.kind !== 'string' || string.form !== 'quotes') return undefined;
  const template = templateOf(string);
  const tail = typeof template.at(-1) === 'string' ? (template.pop() as string) : '';
  const newlines = '\n'.repeat(tail.length - tail.replace(/\n{1,9}$/, '').length);
  const text = quote(model, [...tidy([...template, tail.replace(/[\s.:!,]{1,20}$/, '')]), ': ', ERRNO, newlines]);
  return text === undefined ? undefined : replace(string, text);
}
