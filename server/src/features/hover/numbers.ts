import type { Model } from '../../model/model';
import { assignedValue } from '../../model/queries/variables';
import { FUNCTIONS, STAT_FIELDS } from '../../reference/functions';
import { toOctal, toSymbolic } from '../../reference/permissions';
import { assignmentOf, isCallOf, targetOf } from '../../syntax/surroundings';
import type { Expression, Node } from '../../syntax/tree';
import { closest, membersOf, unwrap } from '../../syntax/walk';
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
    return paragraphs(describePermissions(written, permissions, argument.parameter === 'MASK'), linkTo(entry));
  }
  const [first, ...others] = constantsIn(subject) ?? [];
  if (!first) return undefined;
  const names = [first, ...others].map(({ name }) => name).join(' | ');
  const meaning = `${written} stands for \`${names}\`${first.parameter === 'FLAGS' ? ' on x86 Linux' : ''}.`;
  if (others.length === 0) return describeEntry(first, meaning);
  const list = [first, ...others].map(({ name, summary }) => `- \`${name}\`: ${summary}`).join('\n');
  return paragraphs(meaning, list, linkTo(first));
}

function describePermissions(
  written: string,
  { actual, meant }: { actual: number; meant?: number },
  isMask: boolean,
): string {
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
