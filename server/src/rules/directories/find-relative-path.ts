import type { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { isTopic, setsTopic, topicLoopAround } from '../../model/queries/topic';
import { piecesOf } from '../../model/queries/values';
import { headOf, upTo } from '../../syntax/position';
import { literalsIn } from '../../syntax/shape';
import type { Expression, Sub } from '../../syntax/tree';
import { findInside, flatten, literalText, unwrap } from '../../syntax/walk';
import { replace } from '../editing/edits';
import { fixOf, withheld } from '../editing/repairs';
import type { Report, Rule } from '../rule';

export const findRelativePath: Rule = {
  id: 'find-relative-path',
  level: 'warning',
  summary: '`$File::Find::name` is opened or tested inside `wanted`, from a relative root.',
  why: '`find` changes into each directory, but `$File::Find::name` still starts from where the search began. From there it names no file. Under `no_chdir` it is the other way round: `$_` is the whole path, and equals no bare name.',
  silentOn: '`no_chdir`; a root that is absolute or not known.',
  bad: 'use File::Find;\nfind(sub { print "$_\\n" if -f $File::Find::name }, \'lib\');',
  good: 'use File::Find;\nfind(sub { print "$File::Find::name\\n" if -f $_ }, \'lib\');',
  fix: 'Unsafe: uses `$_`, the name inside the current directory.',
  change: 'the file is now found',
  *check(model) {
    const searches = new Map<Sub | undefined, IoCall | undefined>();
    for (const find of model.callsThat('walk')) {
      const [options, ...roots] = find.args;
      const wanted = options && wantedIn(model, options.node);
      const isRelative = roots.length > 0 && roots.every(({ value }) => /^(?![/\\~]|\w:)./.test(value.text ?? ''));
      const movesAway = isRelative && !literalsIn(options?.node ?? find.node).includes('no_chdir');
      if (wanted && staysPut(options.node)) yield* bareNames(find, wanted);
      if (wanted) searches.set(wanted, movesAway && (searches.get(wanted) ?? !searches.has(wanted)) ? find : undefined);
    }
    for (const call of searches.size > 0 ? model.calls : []) {
      const find = searches.get(call.sub);
      const path = find && call.paths.find(({ value }) => isFindName(piecesOf(value)[0]?.source));
      if (call.name === 'chdir' || path) searches.delete(call.sub);
      if (!path) continue;
      const isTopicFree =
        !topicLoopAround(call.node) &&
        !findInside(call.sub ?? call.node, (it) => it.start < call.node.start && setsTopic(it));
      yield {
        at: upTo(call.node, path.node),
        message:
          'find has changed into the directory, so this relative $File::Find::name names no file. Use $_, or no_chdir.',
        cause: { at: headOf(find.node), message: 'The search starts from a relative path.' },
        fix: () =>
          isFindName(path.node) && isTopicFree
            ? fixOf('Use $_', replace(path.node, '$_'))
            : withheld('$_ may hold something else here, or the name is only a part of the path.'),
      };
    }
  },
};

function isFindName(node: Expression | undefined): boolean {
  return node?.kind === 'variable' && node.name === 'File::Find::name';
}

function wantedIn(model: Model, argument: Expression): Sub | undefined {
  const node = unwrap(argument);
  if (node.kind === 'sub') return node;
  if (node.kind === 'unary' && node.operand.kind === 'call') return model.names.subCalledBy(node.operand)?.sub;
  const options = node.kind === 'anonymousHash' ? flatten(node.items) : [];
  const value = options.find((_, i) => literalText(options[i - 1]) === 'wanted');
  return value && wantedIn(model, value);
}

function staysPut(options: Expression): boolean {
  const items = options.kind === 'anonymousHash' ? flatten(options.items) : [];
  return items.some((it, i) => literalText(items[i - 1]) === 'no_chdir' && it.kind === 'number' && it.value !== 0);
}

function* bareNames(find: IoCall, wanted: Sub): Iterable<Report> {
  const roots = find.args.slice(1).map(({ value }) => value.text);
  const isBare = (text: string | undefined): boolean =>
    text !== undefined && /^[^/]*\w[^/]*$/.test(text) && !roots.includes(text);
  const test = findInside(
    wanted,
    (it) =>
      it.kind === 'binary' &&
      /^(?:eq|ne)$/.test(it.operator) &&
      it.operands.some(isTopic) &&
      it.operands.some((operand) => isBare(literalText(operand))) &&
      !topicLoopAround(it),
  );
  if (
    test &&
    !findInside(
      wanted,
      (it) => it.start < test.start && (setsTopic(it) || (it.kind === 'pattern' && it.replacement !== undefined)),
    )
  )
    yield {
      at: test,
      message:
        'Under no_chdir, $_ is the whole path from the root, so it never equals this name. Compare its basename.',
      cause: { at: headOf(find.node), message: 'The search has no_chdir.' },
      fix: () => withheld('Only you can tell whether the name or the path is meant.'),
    };
}
