import { printsWorkingDirectory, tellsOfSystem } from '../../reference/commands';
import { contextOf, isListTarget } from '../../syntax/context';
import type { Expression } from '../../syntax/tree';
import { membersOf, unwrap } from '../../syntax/walk';
import { readBy } from '../facts/bytes';
import { absentCharacters } from '../facts/characters';
import { derived, listOf } from '../facts/derive';
import { directory } from '../facts/directory';
import { encoding } from '../facts/encoding';
import { hasHiddenOptions, optionFor, type IoCall } from '../facts/ioCall';
import { ABSENT, lineEnd, newlineFrom } from '../facts/lineEnd';
import { listedName } from '../facts/listing';
import { origin } from '../facts/origin';
import { Value, holdsWord, numeric, unknown } from '../facts/value';
import { workingDirectory } from '../facts/workingDirectory';
import { encodingOfRead } from './data';
import { isHash } from './elements';
import { Flow } from './flow';
import { invisibleOfRead } from './invisibles';
import { disturb, store, storeInSymbol } from './places';
import { withReferent } from './referents';

// Lines as they are read, and as `chomp` leaves them.

/** Commands that can print text with no newline at its end. */
const MAY_OMIT_NEWLINE =
  /\becho\s+-\w*n|\\c|\b(?:printf|tr|perl|awk|xargs|dd|base64|curl|wget|tput|openssl)\b|\b(?:head|tail)\s+-c|printf|--null|-\w*z\b/;

function lineFrom({ node, separator, handle }: IoCall): Value {
  return unknown()
    .set(lineEnd, separator.text === '\n' ? newlineFrom(node) : undefined)
    .set(origin, handle?.symbol?.name === '*DATA' ? undefined : node)
    .set(readBy, node);
}

export function readLine(call: IoCall, flow: Flow): Value {
  const { invisible } = flow.names;
  const line = lineFrom(call).set(encoding, encodingOfRead(flow, call));
  if (!invisible) return line;
  line.set(lineEnd, invisibleOfRead(invisible, call));
  return contextOf(call.node) === 'list' ? listOf(line) : line;
}

/** A reference to the fields of a line. A byte order mark stays on the first. */
export function readRecord(call: IoCall, { names: { invisible } }: Flow): Value {
  const record = unknown().set(origin, call.node);
  if (invisible?.kind !== 'mark' || !invisible.reads.has(call.node.start)) return record;
  return withReferent(true, record, listOf(unknown()).set(lineEnd, { ...newlineFrom(call.node), items: 'first' }));
}

/** A line from a function that reads a whole file, and may be asked to chomp. */
export function lineOfFile(call: IoCall): Value {
  const chomps = optionFor(call, 'CHOMP');
  if (!chomps && !hasHiddenOptions(call)) return lineFrom(call);
  return unknown()
    .set(origin, call.node)
    .set(lineEnd, chomps?.kind === 'number' && chomps.value !== 0 ? ABSENT : undefined);
}

export function readOutput(call: IoCall): Value {
  const line = lineFrom(call);
  const command = call.args.map(({ value }) => value.key).join(' ');
  if (tellsOfSystem(command)) return unknown({ isWord: true }).set(lineEnd, line.get(lineEnd));
  if (printsWorkingDirectory(command)) return line.set(workingDirectory, true);
  // A command that is held in a variable could be any of them.
  return MAY_OMIT_NEWLINE.test(command) || command.startsWith('\0') ? derived(line) : line;
}

export function trimAll(call: IoCall, flow: Flow): Value {
  for (const argument of call.args) trim(flow, call, argument.node, argument.value);
  return call.name === 'chomp' ? numeric() : unknown();
}

function trim(flow: Flow, call: IoCall, target: Expression, value: Value): void {
  // Chomping a name that never had a newline leaves it the same name.
  if (call.name === 'chomp' && (value.get(listedName) ?? value.get(directory))) return;
  const trimmed = derived(value).copy({ isWord: holdsWord(value), isList: value.isList });
  trimmed.set(absentCharacters, value.get(absentCharacters));
  const { invisible } = flow.names;
  if (invisible)
    trimmed.set(lineEnd, call.name === 'chomp' || invisible.kind === 'mark' ? value.get(lineEnd) : undefined);
  else if (call.separator.text === '\n') trimmed.set(lineEnd, ABSENT);
  const inner = unwrap(target.kind === 'assignment' ? target.target : target);
  const places = membersOf(inner.kind === 'declaration' ? inner.target : inner);
  if (target === call.node) storeInSymbol(flow, flow.special.topic, trimmed);
  else if (places.length === 1 && !(inner.kind === 'subscript' && inner.isSlice) && !isHash(inner))
    store(flow, inner, trimmed.copy({ isList: places.some(isListTarget) }));
  else for (const place of places) disturb(flow, place);
}
