import { tellsOfSystem } from '../../reference/commands';
import type { Expression } from '../../syntax/tree';
import { findInside, literalText } from '../../syntax/walk';
import { argumentFor, type IoCall } from '../ioCall';
import { derived, isWord, listOf, numeric, unknown, Value } from '../value';
import { disturb, store } from './assignments';
import { symbolOf } from './evaluate';
import type { Flow } from './flow';
import { pathObject } from './pathFunctions';

/** Commands that can print text with no newline at its end. */
const MAY_OMIT_NEWLINE =
  /\becho\s+-\w*n|\\c|\b(?:printf|tr|perl|awk|xargs|dd|base64|curl|wget|tput|openssl)\b|\b(?:head|tail)\s+-c|printf|--null|-\w*z\b/;

/** The value that a call gives, and what it does to the variables among its arguments. */
export function resultOf(flow: Flow, call: IoCall): Value {
  const { name, node } = call;
  const [first] = call.args;
  switch (name) {
    case 'readline':
      return lineFrom(call, call.handle?.symbol?.name !== '*DATA');
    case 'readpipe': {
      const line = lineFrom(call, true);
      const command = first?.value.key ?? '';
      if (tellsOfSystem(command)) return unknown({ newline: line.newline, isWord: true });
      // A command that is held in a variable could be any of them.
      return MAY_OMIT_NEWLINE.test(command) || command.startsWith('\0') ? derived(line) : line;
    }
    case 'Path::Tiny::lines': {
      const chomps = call.args.some(
        ({ node: option }) =>
          option !== first?.node &&
          (option.kind !== 'anonymousHash' || findInside(option, (it) => literalText(it) === 'chomp')),
      );
      return listOf(chomps ? unknown({ outside: node }) : lineFrom(call, true));
    }
    case 'read':
    case 'sysread': {
      const buffer = argumentFor(call, 'BUFFER');
      if (buffer) store(flow, buffer.node, unknown({ outside: node, rare: { readBy: node } }), 'changed');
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
      return unknown({ outside: node });
    case 'Path::Tiny::children':
      return listOf(pathObject(unknown({ outside: node })));
    case 'split':
      return listOf(derived(call.args[1]?.value ?? flow.read(flow.analysis.topic)));
    case 'select':
      return unknown({ rare: call.handle && { selectedBefore: node } });
    case 'File::Temp::tempdir':
      return unknown({ directory: node, isWord: true });
    case 'File::Temp::newdir':
      return unknown({ directory: node, isWord: true, rare: { object: 'File::Temp' } });
    case 'Path::Tiny::tempdir':
    case 'Path::Tiny::parent':
      return pathObject(unknown({ directory: node, isWord: name.endsWith('tempdir') }));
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
    case 'stat':
    case 'lstat':
      return listOf(numeric());
    default:
      return name.includes('::') || name === 'unpack' ? unknown({ isWord: /tmpnam|mktemp/.test(name) }) : numeric();
  }
}

function lineFrom({ node, separator }: IoCall, isOutside: boolean): Value {
  return unknown({
    newline: separator.text === '\n' ? node : undefined,
    outside: isOutside ? node : undefined,
    rare: { readBy: node },
  });
}

function entryFrom(flow: Flow, call: IoCall): Value {
  flow.analysis.hasListings = true;
  const [opening, other] = call.handle?.state?.openings ?? [];
  const entry = new Value();
  entry.outside = call.node;
  const directory = other ? undefined : opening?.target;
  entry.rare = {
    entry: { read: call.node, key: entry.key, directory, hasDirectoryBefore: false, isLast: true, excludedDots: 0 },
  };
  return entry;
}

function trim(flow: Flow, call: IoCall, target: Expression, value: Value): void {
  // Chomping a name that never had a newline leaves it the same name.
  if (call.name === 'chomp' && (value.rare?.entry ?? value.directory)) return;
  const trimmed = unknown({ outside: value.outside, isWord: isWord(value) && !value.isNothing, isList: value.isList });
  const inner = target.kind === 'assignment' ? target.target : target;
  if (target === call.node) flow.write(flow.analysis.topic, trimmed);
  else if (symbolOf(flow, inner) ?? !value.isList) store(flow, inner, trimmed, 'changed');
  else disturb(flow, inner);
}
