import { memoize } from '../../common/collections';
import type { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { writtenPath } from '../../model/queries/openings';
import { complaintIn } from '../../model/queries/outcome';
import { isWorkingDirectory } from '../../model/queries/values';
import { assignedValues, type PerlSymbol } from '../../model/queries/variables';
import { BUILTINS } from '../../syntax/keywords';
import { headOf } from '../../syntax/position';
import { isSameCode } from '../../syntax/shape';
import { expressionsIn, templateOf, textsIn, tidy, variablesIn, type Template } from '../../syntax/template';
import type { Call, Expression, Subscript } from '../../syntax/tree';
import { replace } from '../editing/edits';
import { fixOf, withheld } from '../editing/repairs';
import { quote } from '../editing/strings';
import { brief, type Rule } from '../rule';

export const wrongPathInMessage: Rule = {
  id: 'wrong-path-in-message',
  level: 'warning',
  summary: 'The message for a failed call names another file.',
  why: 'The line was usually copied from another call. Whoever reads the message looks for the fault in the wrong place.',
  silentOn:
    'A message that names both paths or neither, that names a part of the path or what it was made from, or that mentions the other file in passing ("for `$source`").',
  bad: 'open my $in, \'<\', $from or die "Cannot read $from: $!";\nopen my $out, \'>\', $to or die "Cannot write $from: $!";',
  good: 'open my $in, \'<\', $from or die "Cannot read $from: $!";\nopen my $out, \'>\', $to or die "Cannot write $to: $!";',
  fix: 'Unsafe, since the message changes: names the path that was opened.',
  change: 'the message changes',
  *check(model) {
    for (const call of pathCalls(model)) {
      const { onFailure } = model.outcomeOf(call);
      const complaint =
        complaintIn(onFailure) ?? (onFailure?.kind === 'call' && !BUILTINS.has(onFailure.name) ? onFailure : undefined);
      const path = writtenPath(call);
      // The working directory is rightly named by the way that led there.
      if (!complaint || !path || call.paths.some(({ value }) => isWorkingDirectory(value))) continue;
      const message = tidy(complaint.args.flatMap(templateOf));
      const wrong =
        otherVariable(model, call, complaint, message) ?? otherFolder(path, message) ?? otherName(call, message);
      if (!wrong) continue;
      yield {
        at: headOf(complaint),
        message: `This message names ${brief(typeof wrong === 'string' ? wrong : model.source(wrong))}, but the call is given another path. Name that one.`,
        cause: { at: call.paths[0]?.node ?? call.node, message: 'This is the path that it is given.' },
        fix: () => {
          const [string, other] = complaint.args;
          const text = quote(
            model,
            message.flatMap((piece) => substitute(piece, wrong, path)),
          );
          const canFix =
            (typeof wrong === 'string' || !otherFolder(path, message)) &&
            string?.kind === 'string' &&
            string.form === 'quotes' &&
            !other &&
            text !== undefined;
          return canFix
            ? fixOf('Name the path that is opened', replace(string, text))
            : withheld('The message is more than one plain string.');
        },
      };
    }
  },
};

/** Those that are about one path. */
const pathCalls = memoize((model: Model) =>
  model.calls.filter(({ opening, row, paths }) =>
    opening
      ? /file|directory/.test(opening.kind) && !row.opens?.isTemporary
      : row.fails === 'errno' && paths.length === 1,
  ),
);

/** The variables that are the whole path of some call. */
const pathVariables = memoize((model: Model) => {
  const paths = pathCalls(model).map((call) => writtenPath(call) ?? []);
  return new Set(
    paths.flatMap(([only, other]) =>
      typeof only === 'object' && only.kind === 'variable' && !other ? [model.names.symbols.of(only)] : [],
    ),
  );
});

/** The variables that go into the values of a variable. */
const sourcesOf = memoize((model: Model) =>
  memoize((symbol: PerlSymbol) => {
    return new Set(
      assignedValues(symbol)
        .flatMap(variablesIn)
        .map((variable) => model.names.symbols.of(variable)),
    );
  }),
);

const LEADS_TO_PATH =
  /(?:^|\b(?:open\w*|read(?: from)?|writ\w+(?: to)?|creat\w+|append(?: to)?|make|mkdir|rmdir|chdir(?: to)?|enter|remove|delete|unlink|file|dir\w*))[\s:'"`([<>]*$/i;

/** The same name below another folder, as in `"$logs/run.log"` and `"$data/run.log"`. */
function otherFolder([folder, name, more]: Template, message: Template): Expression | undefined {
  const stem =
    typeof folder === 'object' && typeof name === 'string' && !more ? /^\/[\w-]{3,}/.exec(name)?.[0] : undefined;
  const other = message.find((_, i) => stem && textsIn(message.slice(i + 1, i + 2))[0]?.startsWith(stem));
  const isElement = (it: Template[number] | undefined): it is Subscript =>
    typeof it === 'object' && it.kind === 'subscript';
  // Two variables may hold the same folder; two keys of one hash hardly do.
  return isElement(other) &&
    isElement(folder) &&
    isSameCode(other.base, folder.base) &&
    !expressionsIn(message).some((it) => isSameCode(it, folder))
    ? other
    : undefined;
}

function otherVariable(model: Model, call: IoCall, complaint: Call, message: Template): Expression | undefined {
  const symbolsOf = (template: Template): PerlSymbol[] =>
    expressionsIn(template)
      .flatMap(variablesIn)
      .map((it) => model.names.symbols.of(it));
  const own = symbolsOf(writtenPath(call) ?? []);
  const isRelated = (a: PerlSymbol, b: PerlSymbol): boolean =>
    a === b || sourcesOf(model)(a).has(b) || sourcesOf(model)(b).has(a);
  if (symbolsOf(message).some((named) => own.some((symbol) => isRelated(named, symbol)))) return undefined;
  const ownKey = call.paths[0]?.value.key ?? '';
  const said = model.callAt(complaint)?.args.flatMap(({ value }) => value.pieces ?? value) ?? [];
  const ownName = ownKey.replace(/.*[/\0]/s, '');
  const namesOwn = said.some(({ key, text }) =>
    text === undefined ? ownKey.includes(key) : ownName.length > 2 && text.includes(ownName),
  );
  if (
    namesOwn ||
    said
      .map(({ key }) => key)
      .join('')
      .includes(ownKey)
  )
    return undefined;
  return expressionsIn(message).find((piece) => {
    const before = message[message.indexOf(piece) - 1] ?? '';
    const isPath = piece.kind === 'variable' && pathVariables(model).has(model.names.symbols.of(piece));
    return isPath && typeof before === 'string' && LEADS_TO_PATH.test(before.slice(-40));
  });
}

/** A file name in the text of the message, where the path is a constant that has another. */
function otherName({ paths }: IoCall, message: Template): string | undefined {
  const whole = paths[0]?.value.text;
  const own = whole?.replace(/.*[/\\]/s, '');
  const text = textsIn(message).join('\0');
  if (!own || !/\.\w+$/.test(own)) return undefined;
  const match = /(?<![\w./\0-])[\w/-]{1,80}\.[a-z]{2,4}(?![\w\0-]|\.\w)/i.exec(text);
  const isNamed = match && match.index > 0 && LEADS_TO_PATH.test(text.slice(0, match.index).slice(-40));
  if (!isNamed || !text.toLowerCase().includes(own.toLowerCase())) return isNamed ? match[0] : undefined;
  // The same name in another folder. The message may leave out the start of the path, or add it.
  const [path, named] = [(whole ?? '').replaceAll('\\', '/').replace(/^[./]+/, ''), match[0]].map((it) =>
    it.toLowerCase(),
  );
  const isElsewhere =
    path?.includes('/') && named?.endsWith(`/${own.toLowerCase()}`) && !path.endsWith(named) && !named.endsWith(path);
  return isElsewhere && !text.toLowerCase().includes(path ?? '') ? match[0] : undefined;
}

function substitute(piece: Template[number], wrong: Template[number], path: Template): Template {
  if (typeof piece !== 'string' || typeof wrong !== 'string') return piece === wrong ? path : [piece];
  return piece.split(wrong).flatMap((text, i) => (i === 0 ? [text] : [...path, text]));
}
