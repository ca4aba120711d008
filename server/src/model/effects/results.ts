import { printsWorkingDirectory, tellsOfSystem } from '../../reference/commands';
import { contextOf, isListTarget } from '../../syntax/context';
import type { Expression } from '../../syntax/tree';
import { findInside, literalText, membersOf, unwrap } from '../../syntax/walk';
import { readBy } from '../facts/bytes';
import { derived, listOf } from '../facts/derive';
import { directory } from '../facts/directory';
import { argumentFor, type IoCall } from '../facts/ioCall';
import { ABSENT, lineEnd, newlineFrom } from '../facts/lineEnd';
import { listedName } from '../facts/listing';
import { objectClass } from '../facts/objectClass';
import { origin } from '../facts/origin';
import { selectedBefore } from '../facts/selection';
import { isWord, numeric, unknown, type Value } from '../facts/value';
import { workingDirectory } from '../facts/workingDirectory';
import { isHash } from './elements';
import type { Flow } from './flow';
import { invisibleOfRead } from './invisibles';
import { splitText } from './matches';
import { temporaryPath } from './opening';
import { pathObject } from './pathFunctions';
import { disturb, store, storeInSymbol } from './places';

/** Commands that can print text with no newline at its end. */
const MAY_OMIT_NEWLINE =
  /\becho\s+-\w*n|\\c|\b(?:printf|tr|perl|awk|xargs|dd|base64|curl|wget|tput|openssl)\b|\b(?:head|tail)\s+-c|printf|--null|-\w*z\b/;

/** The value that a call gives, and what it does to the variables among its arguments. */
export function resultOf(flow: Flow, call: IoCall): Value {
  const { name, node } = call;
  const [first] = call.args;
  switch (name) {
    case 'readline': {
      const line = lineFrom(call, call.handle?.symbol?.name !== '*DATA');
      const { invisible } = flow.names;
      if (!invisible) return line;
      line.set(lineEnd, invisibleOfRead(invisible, call));
      return contextOf(node) === 'list' ? listOf(line) : line;
    }
    case 'readpipe': {
      const line = lineFrom(call, true);
      const command = first?.value.key ?? '';
      if (tellsOfSystem(command)) return unknown({ isWord: true }).set(lineEnd, line.get(lineEnd));
      if (printsWorkingDirectory(command)) return line.set(workingDirectory, true);
      // A command that is held in a variable could be any of them.
      return MAY_OMIT_NEWLINE.test(command) || command.startsWith('\0') ? derived(line) : line;
    }
    case 'Path::Tiny::lines': {
      const chomps = call.args.some(
        ({ node: option }) =>
          option !== first?.node &&
          (option.kind !== 'anonymousHash' || findInside(option, (it) => literalText(it) === 'chomp')),
      );
      return listOf(chomps ? unknown().set(origin, node) : lineFrom(call, true));
    }
    case 'read':
    case 'sysread': {
      const buffer = argumentFor(call, 'BUFFER');
      if (buffer) store(flow, buffer.node, unknown().set(origin, node).set(readBy, node));
      return numeric();
    }
    case 'chomp':
    case 'chop':
      for (const argument of call.args) trim(flow, call, argument.node, argument.value);
      return name === 'chomp' ? numeric() : unknown();
    case 'readdir':
      return entryFrom(flow, call);
    case 'glob':
    case 'getc':
    case 'readlink':
    case 'Path::Tiny::slurp':
      return unknown().set(origin, node);
    case 'Path::Tiny::children':
      return listOf(pathObject(unknown().set(origin, node)));
    case 'split':
      return splitText(flow, call.args);
    case 'select':
      return unknown().set(selectedBefore, call.handle && node);
    case 'File::Temp::tempdir':
      return temporaryPath(call).set(directory, node);
    case 'File::Temp::newdir':
      return unknown({ isWord: true }).set(directory, node).set(objectClass, 'File::Temp');
    case 'Path::Tiny::tempdir':
    case 'Path::Tiny::parent':
      return pathObject(unknown({ isWord: name.endsWith('tempdir') }).set(directory, node));
    case 'Path::Tiny::tempfile':
    case 'Path::Tiny::absolute':
    case 'Path::Tiny::copy':
      return pathObject(unknown());
    case 'Path::Tiny::touch':
    case 'Path::Tiny::mkdir':
      return first?.value ?? unknown();
    case 'File::Find::find':
    case 'File::Find::finddepth':
    case 'Path::Tiny::edit_lines':
      flow.runOtherCode();
      return unknown();
    case 'fileno':
      return numeric(undefined, node);
    case 'stat':
    case 'lstat':
      return listOf(numeric());
    default:
      return name.includes('::') || name === 'unpack' ? unknown({ isWord: /tmpnam|mktemp/.test(name) }) : numeric();
  }
}

function lineFrom({ node, separator }: IoCall, isOutside: boolean): Value {
  return unknown()
    .set(lineEnd, separator.text === '\n' ? newlineFrom(node) : undefined)
    .set(origin, isOutside ? node : undefined)
    .set(readBy, node);
}

function entryFrom(flow: Flow, call: IoCall): Value {
  flow.hasListings = true;
  const [opening, other] = call.handle?.state?.openings ?? [];
  const name = unknown().set(origin, call.node).set(lineEnd, ABSENT);
  const place = { directory: other ? undefined : opening?.target, hasDirectoryBefore: false, isLast: true };
  return name.set(listedName, { read: call.node, key: name.key, ...place, excludedDots: 0 });
}

function trim(flow: Flow, call: IoCall, target: Expression, value: Value): void {
  // Chomping a name that never had a newline leaves it the same name.
  if (call.name === 'chomp' && (value.get(listedName) ?? value.get(directory))) return;
  const trimmed = derived(value).copy({ isWord: isWord(value) && !value.isNothing, isList: value.isList });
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
