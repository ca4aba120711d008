import type { Opening } from '../../model/queries/calls';
import { layeringOf } from '../../model/queries/codings';
import { lastName } from '../../model/queries/dataFiles';
import { callsByHandle, openingAt } from '../../model/queries/handles';
import { externalPlaceOf, opensElsewhere } from '../../model/queries/linking';
import { writtenPath } from '../../model/queries/openings';
import { handleState, type ExternalPlace } from '../../model/queries/values';
import { FUNCTIONS } from '../../reference/functions';
import { VARIABLES } from '../../reference/variables';
import type { Node, Variable, Word } from '../../syntax/tree';
import type { PerlDocument } from '../document';
import { linkTo } from '../explain';
import { inlineCode, paragraphs } from '../markdown';

const KINDS = {
  file: 'a file handle',
  directory: 'a directory handle',
  pipe: 'a pipe',
  duplicate: 'a copy of another handle',
  memory: 'a file in memory',
  unknown: 'a handle',
};

const TAKES = {
  text: 'It takes and gives decoded text.',
  bytes: 'It takes and gives bytes.',
  plain: 'It has no encoding, so it takes and gives bytes.',
  unknown: undefined,
};

export function describeHandle(document: PerlDocument, node: Variable | Word): string | undefined {
  const { model } = document;
  const call = callsByHandle(model).get(node.parent?.kind === 'declaration' ? node.parent : node);
  const state = call?.handle?.value.get(handleState);
  const likely = openingAt(model, model.names.symbols.of(node), node.start);
  const openings = call?.opening ? [call.opening] : state?.openings.length ? state.openings : likely ? [likely] : [];
  const [first] = openings;
  const opener = FUNCTIONS.get(model.callAt(first?.node)?.name ?? '') ?? FUNCTIONS.get('open');
  if (!opener) return undefined;
  if (!first) {
    const places = opensElsewhere(model, node).map(
      (place, i) => `${i === 0 ? 'Opened' : 'Or opened'} on ${externalLineOf(place)}.`,
    );
    return places.length > 0
      ? paragraphs(`**${inlineCode(model.source(node))}**: a handle`, ...places, linkTo(opener))
      : undefined;
  }
  return paragraphs(
    `**${inlineCode(model.source(node))}**: ${KINDS[first.kind]}`,
    ...openings.map((opening, i) => describeOpening(document, opening, i === 0 ? 'Opened' : 'Or opened')),
    TAKES[call?.opening?.coding ?? (call && layeringOf(model, call)?.takes) ?? 'unknown'],
    state?.closedBy && !call?.opening && `Closed on ${lineOf(document, state.closedBy)}.`,
    !VARIABLES.has(node.name) && linkTo(opener),
  );
}

const externalLineOf = ({ location, line }: ExternalPlace): string =>
  `line ${String(line + 1)} of ${inlineCode(lastName(location))}`;

function lineOf({ lines, model }: PerlDocument, node: Node): string {
  const external = externalPlaceOf(model, node.start, 'close');
  return external ? externalLineOf(external) : `line ${String(lines.numberAt(node.start) + 1)}`;
}

function describeOpening(document: PerlDocument, opening: Opening, verb: string): string {
  const { model } = document;
  const { kind, mode, layers, target, node } = opening;
  const call = model.callAt(node);
  const pieces = (call && target && writtenPath(call)) ?? [];
  const path = pieces.map((piece) => (typeof piece === 'string' ? piece : model.source(piece))).join('');
  const value = target?.text !== undefined && target.text !== path ? `, which is ${inlineCode(target.text)}` : '';
  const flags = call?.args.find(({ parameter }) => parameter === 'FLAGS');
  const facts = [
    path && `${kind === 'pipe' ? 'Command' : 'Path'}: ${inlineCode(path)}${value}`,
    flags ? `Flags: ${inlineCode(model.source(flags.node))}` : mode && `Mode: ${inlineCode(mode.name)}`,
    layers && `Layers: ${inlineCode(layers)}`,
  ];
  const head = `${verb} on ${opening.place ? externalLineOf(opening.place) : lineOf(document, node)}${mode ? ` for ${mode.purpose}` : ''}.`;
  return [head, ...facts.flatMap((fact) => (fact ? [`- ${fact}`] : []))].join('\n');
}
