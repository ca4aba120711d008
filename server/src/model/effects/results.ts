import { MODULES } from '../../reference/modules';
import type { Result } from '../../reference/row';
import { contextOf } from '../../syntax/context';
import { packedBy, readBy } from '../facts/bytes';
import { isFromCommandLine } from '../facts/commandLine';
import { concatenate, stringified } from '../facts/concatenate';
import { derived, listOf } from '../facts/derive';
import { directory } from '../facts/directory';
import { EITHER, encoding } from '../facts/encoding';
import { isFileSize } from '../facts/fileSize';
import { argumentFor, optionFor, type IoCall } from '../facts/ioCall';
import { join } from '../facts/join';
import { ABSENT, lineEnd } from '../facts/lineEnd';
import { BOTH_DOTS, listedName, withoutDots } from '../facts/listing';
import { origin } from '../facts/origin';
import { selectedBefore } from '../facts/selection';
import { TEMPORARY_FOLDER, inTemporaryFolder, isSelfDeleting } from '../facts/temporaryName';
import { fieldOfRequest, fromStranger, untrusted } from '../facts/untrusted';
import { Value, constant, isWord, nothing, numeric, unknown } from '../facts/value';
import { isWorkingDirectory, workingDirectory } from '../facts/workingDirectory';
import { LAST_NAME } from '../names/screens';
import { encodingOfRead, encodingOfResult } from './data';
import { Flow } from './flow';
import type { Operand } from './io';
import { lineOfFile, readLine, readOutput, readRecord, trimAll } from './lines';
import { joinItems } from './lists';
import { splitText } from './matches';
import { temporaryPath } from './opening';
import { readLetters, readOptions, readRequest } from './options';
import { refinePlace, store } from './places';
import { screened } from './screening';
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
  // The name alone is what most code takes.
  parts: (call, flow) =>
    listOf(part(call).set(untrusted, screened(flow, firstOf(call), LAST_NAME, call.node).get(untrusted))),
  recoded: (call) => changeCase(argumentFor(call, 'STRING')?.value ?? unknown()),
  recodedInPlace(call, flow) {
    // Code that asks whether it worked has bytes on the other path.
    const made = call.node.parent?.kind === 'statement' ? encodingOfResult(call) : EITHER;
    for (const { node, value } of call.args) store(flow, node, changeCase(value).set(encoding, made));
    return numeric();
  },
  setToBytes({ node, args }, flow, subject) {
    const coder = (subject?.value ?? unknown()).with(
      encoding,
      args.every(({ value }) => value.number) ? { kind: 'bytes', by: node } : EITHER,
    );
    if (subject?.node.kind === 'variable') refinePlace(flow, subject.node, coder);
    return coder;
  },
  compressed(call, flow) {
    const buffer = argumentFor(call, 'OUTPUT')?.node;
    if (buffer?.kind === 'unary') store(flow, buffer.operand, unknown().set(packedBy, call.node));
    return numeric();
  },
  // Options may ask for bytes, or for ASCII.
  serialised: (call) => (call.args.length > 1 ? part(call).set(encoding, EITHER) : part(call)),
  outside,
  members: (call) => listOf(outside(call).set(untrusted, fromStranger(call.node, 'archive'))),
  request: (call) => outside(call).set(untrusted, fromStranger(call.node, 'request', call.args[0]?.value.text)),
  requestField: (call) => part(call).set(untrusted, fieldOfRequest(firstOf(call), call.args[1]?.value.text)),
  requestInHash: readRequest,
  options: readOptions,
  letters: readLetters,
  line: readLine,
  record: readRecord,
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
  absolute(call) {
    if (namesOf(call).every(isWorkingDirectory)) return here(call);
    const known = firstOf(call).get(untrusted);
    return renamed(call)
      .set(untrusted, known && { ...known, isResolved: true })
      .set(directory, firstOf(call).get(directory));
  },
  isAbsolute({ args: [path] }, flow) {
    // Code that asks knows what to do with a relative one.
    if (path?.value.get(isFromCommandLine)) refinePlace(flow, path.node, path.value.with(isFromCommandLine, undefined));
    return numeric();
  },
  baseName: (call, flow) =>
    renamed(call)
      .copy({ isWord: isWord(firstOf(call)) })
      .set(untrusted, screened(flow, firstOf(call), LAST_NAME, call.node).get(untrusted)),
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
  // The body of a request is as long as the request says.
  const isBody = buffer && argumentFor(call, 'LENGTH')?.value.get(untrusted)?.field === 'CONTENT_LENGTH';
  if (buffer)
    store(
      flow,
      buffer.node,
      outside(call)
        .set(readBy, node)
        .set(encoding, encodingOfRead(flow, call))
        .set(untrusted, isBody ? fromStranger(node, 'request') : undefined),
    );
  if (row.gives) return RESULTS[row.gives](call, flow, subject);
  if (row.constant !== undefined) return constant(row.constant);
  return name === 'die' ? nothing() : name.includes('::') ? unknown() : numeric();
}

function joinPath(call: IoCall, flow: Flow): Value {
  const names = call.args.map(({ node, value }) =>
    value.isList || call.args.length === 1 ? value : asText(flow, node, value),
  );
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
