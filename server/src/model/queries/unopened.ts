// Whether any code at all may open a handle that goes by a name.
import { memoize } from '../../common/collections';
import { BUILTINS } from '../../syntax/keywords';
import { isCallOf } from '../../syntax/position';
import type { Node, Word } from '../../syntax/tree';
import { isFromCommandLine } from '../facts/commandLine';
import { handleState } from '../facts/handle';
import type { IoCall } from '../facts/ioCall';
import type { Model } from '../model';
import { sketchOf } from './calls';
import { isNamedInText, symbolTableUses } from './handleNames';
import { callsByHandle } from './handles';
import { hasUnreadOwnModules, isDefinedElsewhere } from './linking';
import { opensByName } from './reopening';
import { mayGetSubsFromElsewhere, standsAlone } from './undefinedNames';

/** Modules that export constants in capitals, which can stand after `print` as a handle does. */
const EXPORTS_CAPITALS = /^(?:Term::ANSIColor|Socket|Errno|POSIX|Fcntl|Config|Time::HiRes|Storable|Encode)$/;

const callsUnknownSub = memoize((model: Model) =>
  model.names.namedTerms.some(
    (term) =>
      term.kind === 'call' &&
      (term.prefix === '&' || term.hasParens) &&
      !model.names.isDefined(term.name, term.start) &&
      !isDefinedElsewhere(model, term),
  ),
);

export function isNeverOpened(model: Model, word: Word): boolean {
  const { names } = model;
  const { references, hasHiddenUses } = names.symbols.of(word);
  const isMereUse = (it: Node): boolean => {
    const call = it.kind === 'word' ? callsByHandle(model).get(it) : undefined;
    return call !== undefined && !call.opening && !/^(?:pipe|&|.*::.*)$/.test(call.name);
  };
  if (hasHiddenUses || !/^(?!(?:DATA|ARGV|ARGVOUT)$)[A-Za-z]\w*$/.test(word.name) || !references.every(isMereUse))
    return false;
  if (names.isDefined(word.name, word.start) || mayGetSubsFromElsewhere(model)) return false;
  const { libraries } = model.projectContext.linked;
  if (isDefinedElsewhere(model, word) || libraries.some(({ barewords }) => barewords.has(word.name))) return false;
  // Another package of the file may be given it, and another file may complete a package.
  if (names.regions.some(({ packageName }) => packageName !== 'main')) return false;
  const modules = [...names.modules].filter((it) => /^[A-Z]/.test(it));
  const mayBeExported = modules.some((it) => /[a-z]/.test(word.name) || EXPORTS_CAPITALS.test(it));
  if (mayBeExported && references.every(({ parent }) => isCallOf(parent, 'print', 'printf', 'say'))) return false;
  if (callsUnknownSub(model) && !standsAlone(model)) return false;
  if (mayImportHandles(model) || symbolTableUses(model).length > 0) return false;
  return !model.tree.unparsed.length && !opensByName(model) && !isNamedInText(model, word.name);
}

/** The `import` of one of the project's own modules can open a handle for its caller, whatever it is asked for. */
function mayImportHandles(model: Model): boolean {
  return model.projectContext.linked.libraries.some(({ isOpen }) => isOpen) || hasUnreadOwnModules(model);
}

/** Whether a builtin is given the name of a file for its handle. Without `use strict`, any text can name one that is open. */
export function isPathForHandle(model: Model, { handle, form }: IoCall): boolean {
  if (handle?.node.kind !== 'variable' || handle.value.get(handleState) || (form !== 'builtin' && form !== 'operator'))
    return false;
  const sketch = sketchOf(handle.value);
  const isPath = /\/|\.[a-z]\w*$/i.test(sketch) || (sketch === '\0' && handle.value.get(isFromCommandLine));
  if (!isPath || /[*?]/.test(sketch) || handle.symbol?.hasHiddenUses || opensByName(model)) return false;
  const isPassedOn = ({ parent }: Node): boolean =>
    parent?.kind === 'method' || (parent?.kind === 'call' && (parent.prefix === '&' || !BUILTINS.has(parent.name)));
  return !model.names.loadsOtherFiles && handle.symbol?.references.some(isPassedOn) === false;
}
