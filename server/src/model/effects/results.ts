import { MODULES } from '../../reference/modules';
import type { Result } from '../../reference/row';
import { contextOf } from '../../syntax/context';
import { packedBy, readBy } from '../facts/bytes';
import { isFromCommandLine } from '../facts/commandLine';
import { concatenate, stringified } from '../facts/concatenate';
import { derived, listOf } from '../facts/derive';
import { directory } from '../facts/directory';
import { isFileSize } from '../facts/fileSize';
import { argumentFor, optionFor, type IoCall } from '../facts/ioCall';
import { join } from '../facts/join';
import { ABSENT, lineEnd } from '../facts/lineEnd';
import { BOTH_DOTS, listedName, withoutDots } from '../facts/listing';
import { origin } from '../facts/origin';
import { selectedBefore } from '../facts/selection';
import { TEMPORARY_FOLDER, inTemporaryFolder, isSelfDeleting } from '../facts/temporaryName';
import { Value, constant, isWord, nothing, numeric, unknown } from '../facts/value';
import { isWorkingDirectory, workingDirectory } from '../facts/workingDirectory';
import { Flow } from './flow';
import type { Operand } from './io';
import { lineOfFile, readLine, readOutput, trimAll } from './lines';
import { joinItems } from './lists';
import { splitText } from './matches';
import { temporaryPath } from './opening';
import { readLetters, readOptions } from './options';
import { refinePlace, store } from './places';
import { changeCase } from './texts';
import { asText } from './variables';

// What each kind of result in a row means for the facts of a value.

type Make = (call: IoCall, flow: Flow, subject: Operand | undefined) => Value;

const namesOf = ({ args }: IoCall): Value[] => args.map(({ value }) => value);
const firstOf = ({ args }: IoCall): Value => args[0]?.value ?? unknown();
const outside = ({ node }: IoCall): Value => unknown().set(origin, node);
const word = (): Value => unknown({ isWord: true });
const part = (call: IoCall): Value => derived(namesOf(call).reduce(join, nothing())).set(workingDirectory, undefined);
const here = ({ node }: IoCall): Value => unknown({ key: '\0cwd\0' }).set(directory, node).set(workingDirectory, true);

/** The same file, or its last part, under another name. */
const renamed = (call: IoCall): Value =>
  derived(firstOf(call)).set(lineEnd, call.args.length === 1 ? firstOf(call).get(lineEnd) : undefined);

const RESULTS: Record<Result, Make> = {
  opaque: () => unknown(),
  number: () => numeric(),
  size: () => numeric().set(isFileSize, true),
  status: () => listOf(numeric().set(isFileSize, true)),
  word,
  date: (call) => unknown({ isWord: /^(?:%[CDFGHIMRSTUVWYZdgjmsuwyz]|[\w.:/-])+$/.test(firstOf(call).text ?? '') }),
  escaped: () => unknown({ isEscaped: true }),
  binary: ({ node }) => unknown().set(packedBy, node),
  self: (_call, _flow, subject) => subject?.value ?? unknown(),
  text: (_call, flow, subject) => (subject ? stringified(asText(flow, subject.node, subject.value)) : unknown()),
  part,
  parts: (call) => listOf(part(call)),
  recoded: (call) => changeCase(argumentFor(call, 'STRING')?.value ?? unknown()),
  outside,
  outsideNames: (call) => listOf(outside(call)),
  request: outside,
  options: readOptions,
  letters: readLetters,
  line: readLine,
  lines: (call) => listOf(lineOfFile(call)),
  linesOrText: (call) =>
    contextOf(call.node) === 'list' && !optionFor(call, 'CHOMP') ? listOf(lineOfFile(call)) : outside(call),
  chompedLines: (call) => listOf(outside(call).set(lineEnd, argumentFor(call, 'CHOMP') ? undefined : ABSENT)),
  output: readOutput,
  trimmed: trimAll,
  fields: ({ args }, flow) => splitText(flow, args),
  joined: joinPath,
  tidied: renamed,
  renamed,
  absolute: (call) => (namesOf(call).every(isWorkingDirectory) ? here(call) : renamed(call)),
  isAbsolute({ args: [path] }, flow) {
    // Code that asks knows what to do with a relative one.
    if (path?.value.get(isFromCommandLine)) refinePlace(flow, path.node, path.value.with(isFromCommandLine, undefined));
    return numeric();
  },
  baseName: (call) => renamed(call).copy({ isWord: isWord(firstOf(call)) }),
  parent: (call) =>
    part(call)
      .copy({ isWord: isWord(firstOf(call)) })
      .set(directory, call.node),
  here,
  entry(call, flow) {
    const [opening, other] = call.handle?.state?.openings ?? [];
    return entryIn(flow, call, other ? undefined : opening?.target, 0);
  },
  entries: (call) => listOf(outside(call)),
  names: (call, flow) =>
    call.args.length === 1 && contextOf(call.node) === 'list'
      ? listOf(entryIn(flow, call, firstOf(call), BOTH_DOTS))
      : outside(call),
  withoutDots: (call) => withoutDots(listOf(namesOf(call).reduce(joinItems, nothing(true)))),
  temporaryFolder: ({ node }) =>
    unknown({ key: TEMPORARY_FOLDER, isWord: true }).set(directory, node).set(inTemporaryFolder, node),
  temporaryFile: temporaryPath,
  temporaryDirectory: (call) => temporaryPath(call).set(directory, call.node),
  keptFile(_call, flow, subject) {
    if (subject) store(flow, subject.node, subject.value.with(isSelfDeleting, undefined));
    return numeric();
  },
  handleAndPath: () => unknown(),
  descriptor: ({ node }) => numeric(undefined, node),
  selected: ({ handle, node }) => unknown().set(selectedBefore, handle && node),
};

/** The value that a call gives, and what it does to the variables among its arguments. */
export function resultOf(flow: Flow, call: IoCall, subject: Operand | undefined): Value {
  const { row, node, name } = call;
  const buffer = call.access === 'read' ? argumentFor(call, 'BUFFER') : undefined;
  if (buffer) store(flow, buffer.node, outside(call).set(readBy, node));
  if (row.gives) return RESULTS[row.gives](call, flow, subject);
  if (row.constant !== undefined) return constant(row.constant);
  return name === 'die' ? nothing() : name.includes('::') ? unknown() : numeric();
}

function joinPath(call: IoCall): Value {
  const names = namesOf(call);
  if (names.length === 0 || names.some((name) => name.isList))
    return unknown().set(origin, origin.concatenation?.(names));
  const path = concatenate(names.flatMap((name, i) => (i === 0 ? [name] : [constant('/'), name])));
  return path.key.startsWith('~') && MODULES.get(call.row.class ?? '')?.expandsTilde ? derived(path) : path;
}

function entryIn(flow: Flow, call: IoCall, listed: Value | undefined, excludedDots: number): Value {
  flow.hasListings = true;
  const name = outside(call).set(lineEnd, ABSENT);
  return name.set(listedName, {
    read: call.node,
    key: name.key,
    directory: listed,
    hasDirectoryBefore: false,
    isLast: true,
    excludedDots,
  });
}
