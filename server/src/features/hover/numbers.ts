import type { Model } from '../../model/model';
import { meaningOfKey } from '../../model/queries/calls';
import { assignedValue } from '../../model/queries/variables';
import { FUNCTIONS, STAT_FIELDS } from '../../reference/functions';
import type { Parameter } from '../../reference/parameters';
import { toOctal, toSymbolic } from '../../reference/permissions';
import { assignmentOf, isCallOf, targetOf } from '../../syntax/position';
import type { Expression, Node } from '../../syntax/tree';
import { closest, literalText, membersOf, unwrap } from '../../syntax/walk';
import { describeEntry, linkTo } from '../explain';
import { facts, inlineCode, paragraphs } from '../markdown';
import { constantsIn, permissionsIn } from '../numbers';
import { argumentAround } from './modes';

export function describeNumber(model: Model, node: Node): string | undefined {
  const [call, argument] = (/^(?:number|string|variable|word)$/.test(node.kind) && argumentAround(model, node)) || [];
  const entry = call && FUNCTIONS.get(call.name);
  if (!argument || !entry) return undefined;
  const own = node.kind === 'number' && node !== argument.node;
  const subject = own
    ? { ...argument, node, value: argument.value.copy({ number: node.value, source: node }) }
    : argument;
  if (subject.node !== node) return undefined;
  const written = inlineCode(model.source(node));
  const permissions = permissionsIn(model, subject);
  if (permissions) {
    return paragraphs(describePermissions(written, permissions, takerOf(call.name, argument.parameter)), linkTo(entry));
  }
  const [first, ...others] = constantsIn(subject) ?? [];
  if (!first) return undefined;
  const names = [first, ...others].map(({ name }) => name).join(' | ');
  const meaning = `${written} stands for \`${names}\`${first.parameter === 'FLAGS' ? ' on x86 Linux' : ''}.`;
  if (others.length === 0) return describeEntry(first, meaning);
  const list = [first, ...others].map(({ name, summary }) => `- \`${name}\`: ${summary}`).join('\n');
  return paragraphs(meaning, list, linkTo(first));
}

/** How a call takes permissions: as the mask itself, less the mask, or as they are. */
type Taker = 'mask' | 'masked' | 'exact';

const takerOf = (name: string, parameter?: Parameter): Taker =>
  parameter === 'MASK' ? 'mask' : name.endsWith('chmod') ? 'exact' : 'masked';

/** The function to which an expression gives permissions: as an argument, or as an option. */
function useAsMode(model: Model, node: Node): [name: string, Taker] | undefined {
  const [call, argument] = argumentAround(model, node.parent?.kind === 'anonymousHash' ? node.parent : node) ?? [];
  if (!call || !argument) return undefined;
  const { name, row } = call;
  if (argument.parameter === 'PERMISSIONS' || argument.parameter === 'MASK')
    return [name, takerOf(name, argument.parameter)];

  const options = node.parent?.kind === 'anonymousHash' ? node.parent.items : [];
  const key = options[options.indexOf(node as Expression) - 1];
  return meaningOfKey(row, key) === 'PERMISSIONS' ? [name, takerOf(literalText(key) ?? '')] : undefined;
}

/** Permissions that are written in one place and used in another, or that are an option. */
export function describeModeElsewhere(model: Model, node: Node): string | undefined {
  const { symbols, constants } = model.names;
  const mentionsOf = (it: Node | undefined): Node[] =>
    it?.kind === 'variable' ? symbols.of(it).references.slice(0, 200) : [];
  const values = node.kind === 'number' ? [node] : mentionsOf(node).flatMap((it) => assignedValue(it) ?? []);
  const [number, other] = values;
  if (number?.kind !== 'number' || other || !Number.isInteger(number.value)) return undefined;
  const given = number.parent?.kind === 'logical' ? number.parent : number;
  const target = given.parent?.kind === 'assignment' ? targetOf(given.parent) : undefined;
  const [constant] = [...constants].find(([, value]) => value === number) ?? [];
  const named = constant
    ? model.names.namedTerms.filter((it) => model.names.qualify(it.name, it.start) === constant)
    : [];
  const [name = '', taker] =
    [node, ...mentionsOf(target), ...named].map((it) => useAsMode(model, it)).find(Boolean) ?? [];
  const entry = FUNCTIONS.get(name);
  if (!entry || !taker) return undefined;
  const digits = /^[1-7][0-7]{2,3}$/.exec(model.source(number))?.[0];
  const mode = { actual: number.value, meant: digits === undefined ? undefined : parseInt(digits, 8) };
  return paragraphs(describePermissions(inlineCode(model.source(node)), mode, taker), linkTo(entry));
}

function describePermissions(
  written: string,
  { actual, meant }: { actual: number; meant?: number },
  taker: Taker,
): string {
  const isMask = taker === 'mask';
  const show = (mode: number): string => `\`${toOctal(mode)}\`, \`${toSymbolic(mode)}\``;
  const rights = (shift: number): string =>
    ['read', 'write', 'execute'].filter((_, i) => (actual >> shift) & (4 >> i)).join(', ') || 'nothing';
  const special = ['setuid', 'setgid', 'sticky'].filter((_, i) => actual & (0o4000 >> i));
  const isAsWritten = written === `\`${toOctal(actual)}\``;
  return paragraphs(
    `**${written}** ${isMask ? 'withholds' : 'is'} ${isAsWritten ? `\`${toSymbolic(actual)}\`` : show(actual)}`,
    meant !== undefined && `It is not read as octal. You may mean ${show(meant)}.`,
    facts({ Owner: rights(6), Group: rights(3), Others: rights(0) }),
    special.length > 0 && `Also set: ${special.join(', ')}.`,
    taker === 'masked' &&
      `The umask takes its share first: under the usual \`022\`, this gives ${show(actual & ~0o22)}.`,
    taker === 'exact' && 'The umask does not apply here.',
    isMask && `New files get ${show(0o666 & ~actual)}, and new directories ${show(0o777 & ~actual)}.`,
  );
}

function isStat(model: Model, expression: Node | undefined): boolean {
  const node = expression && unwrap(expression as Expression);
  return isCallOf(node, 'stat', 'lstat') && !model.names.moduleOf(node.name, node.start);
}

/** Which field of `stat` an index picks, or a variable in a list receives. */
function statFieldOf(model: Model, node: Node): number | undefined {
  const owner = closest(node, ({ kind }) => kind !== 'list' && kind !== 'declaration');
  if (node.kind === 'number' && owner?.kind === 'subscript' && owner.bracket === '[') {
    const { base } = owner;
    const { references = [] } = base.kind === 'variable' ? model.names.symbols.of(base) : {};
    const assigned = references.findLast((it) => it.start < base.start && assignedValue(it));
    return isStat(model, assigned ? assignedValue(assigned) : base) ? node.value : undefined;
  }
  if (node.kind !== 'variable' || node.sigil !== '$' || owner?.kind !== 'assignment') return undefined;
  const target = targetOf(owner);
  const position = target.kind === 'list' && assignmentOf(owner.value) ? membersOf(target).indexOf(node) : -1;
  if (isStat(model, owner.value)) return position;
  const slice =
    owner.value.kind === 'subscript' ? membersOf(owner.value.index)[target === node ? 0 : position] : undefined;
  return slice?.kind === 'number' ? statFieldOf(model, slice) : undefined;
}

export function describeStatField(model: Model, node: Node): string | undefined {
  const index = statFieldOf(model, node) ?? -1;
  const [name, meaning] = STAT_FIELDS[index] ?? [];
  const stat = FUNCTIONS.get('stat');
  return name && stat && paragraphs(`**\`${name}\`**, field ${String(index)} of \`stat\`: ${meaning}.`, linkTo(stat));
}
