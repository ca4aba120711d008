import type { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { setsTopic, topicLoopAround } from '../../model/queries/topic';
import { piecesOf } from '../../model/queries/values';
import { headOf, upTo } from '../../syntax/position';
import { literalsIn } from '../../syntax/shape';
import type { Expression, Sub } from '../../syntax/tree';
import { findInside, flatten, literalText, unwrap } from '../../syntax/walk';
import { replace } from '../editing/edits';
import { fixOf, withheld } from '../editing/repairs';
import type { Rule } from '../rule';

export const findRelativePath: Rule = {
  id: 'find-relative-path',
  level: 'warning',
  summary: '`$File::Find::name` is opened or tested inside `wanted`, from a relative root.',
  why: '`find` changes into each directory, but `$File::Find::name` still starts from where the search began. From there it names no file.',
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
