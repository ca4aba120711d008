import { memoize } from '../../common/collections';
import { isWindowsCommand } from '../../reference/commands';
import { DEFAULT_PERL, readPerlVersion, SINCE } from '../../reference/perlVersions';
import { isWholeStatement, statementOf } from '../../syntax/position';
import { Model } from '../model';
import { sketchOf } from './calls';
import { shellCommandOf } from './commands';
import { layerUses } from './layers';
import { nodesOf, quotedCode } from './search';

// The Perl and the system that a file is written for.

function declaredVersion(model: Model): number | undefined {
  const { uses, loads } = model.names;
  const required = loads.filter(
    (it) => it.name === 'require' && isWholeStatement(it) && !statementOf(it).parent.parent,
  );
  const versions = [
    ...uses.flatMap(({ keyword, module }) => (keyword === 'use' ? module : [])),
    ...required.flatMap(({ args }) => args.map((it) => model.source(it))),
  ].flatMap((text) => readPerlVersion(text) ?? []);
  return versions.length > 0 ? Math.max(...versions) : undefined;
}

/** Old files often ask for a Perl that could no longer run them. */
function neededVersion(model: Model): number {
  const opens = model.callsTo('open');
  if (layerUses(model).length > 0) return SINCE.layers;
  const isNew =
    model.names.modules.has('warnings') ||
    opens.some(({ args }) => args.length > 2 || args[0]?.node.kind === 'declaration') ||
    nodesOf(model, 'declaration').some(({ keyword }) => keyword === 'our');
  return isNew ? SINCE.threeArgumentOpen : 0;
}

/** The oldest Perl that the file must run on. */
export const perlVersionOf = memoize((model: Model): number => {
  const own = declaredVersion(model);
  const { perlVersion } = model.options;
  const version =
    perlVersion === undefined
      ? (own ?? model.projectContext.declaredPerl ?? DEFAULT_PERL)
      : Math.max(perlVersion, own ?? 0);
  return version < SINCE.layers ? Math.max(version, neededVersion(model)) : version;
});

const HAS_DRIVE = /["'<>][a-z]:(?:\\|\/\w)/i;

export const isForWindows = memoize((model: Model): boolean => {
  const { text, names, projectContext } = model;
  return (
    projectContext.isOnWindows ||
    /^#!\s*"?[a-z]:/i.test(text) ||
    [...names.modules].some((it) => it.startsWith('Win32')) ||
    (HAS_DRIVE.test(text) && HAS_DRIVE.test(quotedCode(model)))
  );
});

/** The plain search comes first, since it takes a tenth of the time. */
const namesWindows = (model: Model): boolean =>
  ['Win32', '.exe', '.bat', ':\\\\'].some((it) => model.text.includes(it)) &&
  /Win32\b|\w\.(?:exe|bat)\b|\b[A-Za-z]:\\\\\w/.test(model.code(model.tree.root));

/** It is for Windows, or has code for that among other systems. */
export const mayRunOnWindows = memoize(
  (model: Model): boolean =>
    isForWindows(model) ||
    namesWindows(model) ||
    model.calls.some((call) => isWindowsCommand(sketchOf(shellCommandOf(call)))),
);

const UNIX_PATH = /(?:^|[\s<>|])\/(?:etc|proc|sys|usr|var|s?bin)\//;

/** Whether its paths and commands tie a file to Unix. */
export const isForUnix = memoize(
  (model: Model): boolean =>
    !mayRunOnWindows(model) &&
    model.calls.some(
      (call) =>
        /^(?:chown|symlink)$/.test(call.name) || UNIX_PATH.test(sketchOf(shellCommandOf(call) ?? call.paths[0]?.value)),
    ),
);
