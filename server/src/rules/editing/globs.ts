import type { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { patternOf } from '../../model/queries/globs';
import { SINCE } from '../../reference/perlVersions';
import { contextOf } from '../../syntax/context';
import { textsIn, tidy } from '../../syntax/template';
import type { Node } from '../../syntax/tree';
import type { Repair } from '../rule';
import { replaceTerm } from './edits';
import { listing } from './listing';
import { changing, fixOf, fromPerl, withheld } from './repairs';

/** What stands in angle brackets, as a string that means the same. */
export function quotedPattern(model: Model, node: Node): string | undefined {
  if (node.kind !== 'glob') return undefined;
  const body = model.source(node.body);
  if (!/[$@\\']/.test(body)) return `'${body}'`;
  return body.includes('"') ? (/[{}]/.test(body) ? undefined : `qq{${body}}`) : `"${body}"`;
}

export const NO_LISTING = withheld(
  'This is more than a plain list of one directory, so readdir would not give the same.',
);

/** Rewrites a glob that has wildcards in its last part only. */
export function toListing(model: Model, call: IoCall): Repair {
  const template = patternOf(call);
  const tail = template.at(-1);
  if (typeof tail !== 'string' || contextOf(call.node) !== 'list') return NO_LISTING;
  const slash = tail.lastIndexOf('/');
  const prefix = tidy([...template.slice(0, -1), tail.slice(0, slash + 1)]);
  const wildcard = tail.slice(slash + 1);
  if ((slash < 0 && prefix.length > 0) || /[^\w./:+,@=-]/.test(textsIn(prefix).join('')) || !/[*?]/.test(wildcard))
    return NO_LISTING;
  const directory = tidy([...template.slice(0, -1), tail.slice(0, Math.max(slash, 0))]);
  const code = listing(model, call.node, directory.length > 0 ? directory : [slash < 0 ? '.' : '/'], wildcard, prefix);
  return code === undefined
    ? NO_LISTING
    : changing(
        'stops on a missing directory',
        fromPerl(SINCE.lexicalHandle, fixOf('Use opendir and readdir', replaceTerm(model, call.node, code))),
      );
}
