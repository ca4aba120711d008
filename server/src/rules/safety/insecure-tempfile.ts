import type { Model } from '../../model/model';
import { argumentFor, does, hasModeInPath, type IoCall } from '../../model/queries/calls';
import { fileOpens, writtenPath, type OpenCall } from '../../model/queries/openings';
import { quotedCode } from '../../model/queries/search';
import { piecesOf, TEMPORARY_FOLDER } from '../../model/queries/values';
import { assignedValues } from '../../model/queries/variables';
import { soundsLike } from '../../reference/guesses';
import { ADVISED } from '../../reference/modules';
import { SINCE } from '../../reference/perlVersions';
import { contextOf } from '../../syntax/context';
import { headOf } from '../../syntax/position';
import { isSameCode, namesAny } from '../../syntax/shape';
import { expressionsIn, templateOf } from '../../syntax/template';
import type { Node } from '../../syntax/tree';
import { findInside, literalText } from '../../syntax/walk';
import { replace } from '../editing/edits';
import { addImports } from '../editing/imports';
import { fixOf, fromPerl, NO_FIT, withheld } from '../editing/repairs';
import { firstTime, type Repair, type Rule } from '../rule';

const O_EXCL = 128;

export const insecureTempfile: Rule = {
  id: 'insecure-tempfile',
  level: 'warning',
  summary: 'A file with a guessable name is written in a shared temporary directory.',
  why: 'Another user can create the name first, as a link to one of your files or as a file that they can read. `tmpnam` in scalar context and `mktemp` only pick a name, and leave the same gap; the `tmpnam` of POSIX dies since Perl 5.26. A name with a random part is a hint.',
  silentOn: '`O_EXCL`; reading; a file in a directory of its own below the shared one.',
  bad: 'my $path = "/tmp/sorted.$$";\nopen my $out, \'>\', $path or die "Cannot write \'$path\': $!";',
  good: 'use File::Temp qw(tempfile);\nmy ($out, $path) = tempfile(UNLINK => 1);',
  fix: 'Unsafe, and only for a name with `$$` in it, which nothing else can rely on: lets File::Temp create the file, for its owner alone. There is none for a file that is appended to, tested or renamed.',
  change: 'a random name, for its owner alone',
  *check(model) {
    const isNew = firstTime();
    for (const call of fileOpens(model)) {
      const { mode, target } = call.opening;
      const flags = argumentFor(call, 'FLAGS') ?? argumentFor(call, 'MODE');
      if (!mode?.creates || !target || (flags?.value.number ?? 0) & O_EXCL) continue;
      const shape = piecesOf(target)
        .map(({ text, key }) => text ?? (key === TEMPORARY_FOLDER ? '/tmp' : '\0'))
        .join('');
      if (!/^(?:(?:\/var|\/usr)?\/tmp|\/dev\/shm)\/+[^/]+$/.test(shape) || !isNew(target.key)) continue;
      yield {
        at: headOf(call.node),
        level: soundsRandom(model, call) ? 'hint' : undefined,
        message:
          'Another user can create this name first, as a link to one of your files. Use tempfile from File::Temp.',
        fix: () => useTempfile(model, nameWithProcessId(model, call)),
      };
    }
    for (const { node, row, args } of model.callsThat('pickName')) {
      if (row.createsInList && contextOf(node) !== 'scalar') continue;
      const isImported = row.isRemoved && 'name' in node && !node.name?.includes('::');
      yield {
        at: headOf(node),
        message: `${row.isRemoved ? `${row.name} dies since Perl 5.26, and only picked a name before that` : 'This only picks a name, which another user can take before you do'}. Use tempfile from File::Temp.`,
        fix: () =>
          isImported
            ? withheld('The import of this function dies too, and has to go first.')
            : useTempfile(model, args.length === 0 ? node : undefined),
      };
    }
  },
};

/** Such a name is hard to guess, though nothing makes sure that it is free. */
function soundsRandom(model: Model, call: IoCall): boolean {
  const written = expressionsIn(writtenPath(call) ?? []);
  const values = written.flatMap((it) => (it.kind === 'variable' ? assignedValues(model.names.symbols.of(it)) : it));
  return values.some((it) => findInside(it, (node) => node.kind === 'call' && soundsLike(node.name, 'random')));
}

/** The one string that makes the path. */
function nameWithProcessId(model: Model, call: OpenCall): Node | undefined {
  const path = hasModeInPath(call) ? undefined : call.paths[0]?.node;
  const values = path?.kind === 'variable' ? assignedValues(model.names.symbols.of(path)) : [path];
  const [string, other] = values;
  if (string?.kind !== 'string' || other) return undefined;
  const [stem, id] = templateOf(string).slice(
    Math.max(
      templateOf(string).findIndex((it) => typeof it === 'object' && namesAny(it, (name) => name === '$$')) - 1,
      0,
    ),
  );
  const isOwn =
    typeof stem === 'string' &&
    typeof id === 'object' &&
    namesAny(id, (name) => name === '$$') &&
    quotedCode(model).split(stem).length === 2;
  if (!isOwn) return undefined;
  // The new file exists from the start, is private, and has another name each time that the code runs.
  const seesChange = (other: IoCall): boolean =>
    does(other, 'test', 'move', 'link', 'makeDirectory') &&
    other.paths.some((it) => isSameCode(it.node, path ?? string));
  return call.opening.mode?.truncates && !model.calls.some(seesChange) ? string : undefined;
}

function useTempfile(model: Model, name: Node | undefined): Repair {
  if (!name) return withheld('Other code may count on this name, or on the file not being there yet.');
  if (name.parent?.kind === 'call' && name.parent.args[0] === name) return NO_FIT;
  const suffix = /\.[a-z]\w{0,4}$/i.exec(
    name.kind === 'string' ? (literalText({ ...name, parts: name.parts.slice(-1) }) ?? '') : '',
  )?.[0];
  const code = `(${ADVISED.temporaryFile}(${suffix ? `SUFFIX => '${suffix}'` : ''}))[1]`;
  return fromPerl(
    SINCE.fileTemp,
    fixOf('Let File::Temp create the file', addImports(model, name.start, ADVISED.temporaryFile), replace(name, code)),
  );
}
