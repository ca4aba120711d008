import { lostChdir } from './commands/lost-chdir';
import { relativeRequire } from './commands/relative-require';
import { systemTruth } from './commands/system-truth';
import { uncheckedCommand } from './commands/unchecked-command';
import { bomData } from './data/bom-data';
import { crlfData } from './data/crlf-data';
import { misspelledPath } from './data/misspelled-path';
import { arrayAsPath } from './directories/array-as-path';
import { filePathArguments } from './directories/file-path-arguments';
import { fileTestLogic } from './directories/file-test-logic';
import { findRelativePath } from './directories/find-relative-path';
import { globNewline } from './directories/glob-newline';
import { makePathResult } from './directories/make-path-result';
import { pathAfterChdir } from './directories/path-after-chdir';
import { preferReaddir } from './directories/prefer-readdir';
import { readdirDots } from './directories/readdir-dots';
import { readdirPath } from './directories/readdir-path';
import { renameAcrossDevices } from './directories/rename-across-devices';
import { scalarGlob } from './directories/scalar-glob';
import { statCache } from './directories/stat-cache';
import { unlinkDirectory } from './directories/unlink-directory';
import { unrestoredChdir } from './directories/unrestored-chdir';
import { detachedOr } from './errors/detached-or';
import { missingErrno } from './errors/missing-errno';
import { orDiePrecedence } from './errors/or-die-precedence';
import { staleErrno } from './errors/stale-errno';
import { umaskResult } from './errors/umask-result';
import { uncheckedCall } from './errors/unchecked-call';
import { uncheckedClose } from './errors/unchecked-close';
import { uncheckedStat } from './errors/unchecked-stat';
import { wrongPathInMessage } from './errors/wrong-path-in-message';
import { handleKind } from './handles/handle-kind';
import { missingBinmode } from './handles/missing-binmode';
import { missingTruncate } from './handles/missing-truncate';
import { mixedBuffering } from './handles/mixed-buffering';
import { printComma } from './handles/print-comma';
import { seekOnAppend } from './handles/seek-on-append';
import { selectNotRestored } from './handles/select-not-restored';
import { shadowedHandle } from './handles/shadowed-handle';
import { unclosedHandle } from './handles/unclosed-handle';
import { unflushedFile } from './handles/unflushed-file';
import { unlinkWhileOpen } from './handles/unlink-while-open';
import { unopenedHandle } from './handles/unopened-handle';
import { useAfterClose } from './handles/use-after-close';
import { wrongDirection } from './handles/wrong-direction';
import { barewordHandle } from './opening/bareword-handle';
import { cgiRelativePath } from './opening/cgi-relative-path';
import { clobberedInput } from './opening/clobbered-input';
import { invalidLayer } from './opening/invalid-layer';
import { invalidMode } from './opening/invalid-mode';
import { laxUtf8 } from './opening/lax-utf8';
import { missingEncoding } from './opening/missing-encoding';
import { modeInPath } from './opening/mode-in-path';
import { pathEscape } from './opening/path-escape';
import { reopenedInLoop } from './opening/reopened-in-loop';
import { sysopenFlags } from './opening/sysopen-flags';
import { twoArgOpen } from './opening/two-arg-open';
import { uncheckedOpen } from './opening/unchecked-open';
import { unexpandedPath } from './opening/unexpanded-path';
import { angleIsGlob } from './reading/angle-is-glob';
import { chompInSlurp } from './reading/chomp-in-slurp';
import { chompResult } from './reading/chomp-result';
import { clobberedTopic } from './reading/clobbered-topic';
import { endlessRead } from './reading/endless-read';
import { exhaustedHandle } from './reading/exhausted-handle';
import { globalSeparator } from './reading/global-separator';
import { invalidSeparator } from './reading/invalid-separator';
import { lostLine } from './reading/lost-line';
import { magicDiamond } from './reading/magic-diamond';
import { missingChomp } from './reading/missing-chomp';
import { readlineInFor } from './reading/readline-in-for';
import { readlineTruth } from './reading/readline-truth';
import { seekArguments } from './reading/seek-arguments';
import { wrongDiamond } from './reading/wrong-diamond';
import type { Rule } from './rule';
import { checkThenCreate } from './safety/check-then-create';
import { insecureTempfile } from './safety/insecure-tempfile';
import { lockDropped } from './safety/lock-dropped';
import { lockMode } from './safety/lock-mode';
import { magicNumber } from './safety/magic-number';
import { missingImport } from './safety/missing-import';
import { misspelledFunction } from './safety/misspelled-function';
import { pathTraversal } from './safety/path-traversal';
import { permissionNotOctal } from './safety/permission-not-octal';
import { permissionOrder } from './safety/permission-order';
import { shellInjection } from './safety/shell-injection';
import { skippedCleanup } from './safety/skipped-cleanup';
import { tempfileLeftBehind } from './safety/tempfile-left-behind';
import { tempfileLifetime } from './safety/tempfile-lifetime';
import { truncateBeforeLock } from './safety/truncate-before-lock';
import { worldWritable } from './safety/world-writable';
import { doubleEncoding } from './text/double-encoding';
import { pastedTextRule } from './text/pasted-text';
import { unusedIgnore } from './text/unused-ignore';
import { wideCharacter } from './text/wide-character';
import { dataAsFormat } from './writing/data-as-format';
import { doubledNewline } from './writing/doubled-newline';
import { interpolatedLines } from './writing/interpolated-lines';
import { printHandleBlock } from './writing/print-handle-block';

export const GROUPS = new Map<string, Rule[]>([
  [
    'Error handling',
    [
      detachedOr,
      missingErrno,
      orDiePrecedence,
      staleErrno,
      umaskResult,
      uncheckedCall,
      uncheckedClose,
      uncheckedStat,
      wrongPathInMessage,
    ],
  ],
  [
    'Opening',
    [
      barewordHandle,
      cgiRelativePath,
      clobberedInput,
      invalidLayer,
      invalidMode,
      laxUtf8,
      missingEncoding,
      modeInPath,
      pathEscape,
      reopenedInLoop,
      sysopenFlags,
      twoArgOpen,
      uncheckedOpen,
      unexpandedPath,
    ],
  ],
  [
    'Handles',
    [
      handleKind,
      missingBinmode,
      missingTruncate,
      mixedBuffering,
      printComma,
      seekOnAppend,
      selectNotRestored,
      shadowedHandle,
      unclosedHandle,
      unflushedFile,
      unlinkWhileOpen,
      unopenedHandle,
      useAfterClose,
      wrongDirection,
    ],
  ],
  [
    'Reading',
    [
      angleIsGlob,
      chompInSlurp,
      chompResult,
      clobberedTopic,
      endlessRead,
      exhaustedHandle,
      globalSeparator,
      invalidSeparator,
      lostLine,
      magicDiamond,
      missingChomp,
      readlineInFor,
      readlineTruth,
      seekArguments,
      wrongDiamond,
    ],
  ],
  [
    'Directories',
    [
      arrayAsPath,
      filePathArguments,
      fileTestLogic,
      findRelativePath,
      globNewline,
      makePathResult,
      pathAfterChdir,
      preferReaddir,
      readdirDots,
      readdirPath,
      renameAcrossDevices,
      scalarGlob,
      statCache,
      unlinkDirectory,
      unrestoredChdir,
    ],
  ],
  [
    'Permissions, locks and commands',
    [
      checkThenCreate,
      insecureTempfile,
      lockDropped,
      lockMode,
      magicNumber,
      missingImport,
      misspelledFunction,
      pathTraversal,
      permissionNotOctal,
      permissionOrder,
      shellInjection,
      skippedCleanup,
      tempfileLeftBehind,
      tempfileLifetime,
      truncateBeforeLock,
      worldWritable,
    ],
  ],
  ['Text and bytes', [doubleEncoding, wideCharacter]],
  ['Writing', [dataAsFormat, doubledNewline, interpolatedLines, printHandleBlock]],
  ['Commands and loading', [lostChdir, relativeRequire, systemTruth, uncheckedCommand]],
  ['Data files', [bomData, crlfData, misspelledPath]],
  ['The text itself', [pastedTextRule, unusedIgnore]],
]);

export const RULES: ReadonlyMap<string, Rule> = new Map([...GROUPS.values()].flat().map((rule) => [rule.id, rule]));
