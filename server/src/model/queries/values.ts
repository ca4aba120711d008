// What can be asked of a value: `value.get(fact)`, for each fact that a rule or a feature may know.
export { packedBy, readBy } from '../facts/bytes';
export { isFromCommandLine } from '../facts/commandLine';
export { directory } from '../facts/directory';
export { equalTo } from '../facts/equality';
export { handleState, type HandleState } from '../facts/handle';
export { lastStat } from '../facts/lastStat';
export { LIKELY, ON_A_PATH, readOfNewline } from '../facts/lineEnd';
export { BOTH_DOTS, listedName, type DirectoryEntry } from '../facts/listing';
export { isPathObject, objectClass } from '../facts/objectClass';
export { origin } from '../facts/origin';
export { selectedBefore } from '../facts/selection';
export { TEMPORARY_FOLDER, inTemporaryFolder, isSelfDeleting, temporaryName } from '../facts/temporaryName';
export { isWord, piecesOf, type Value } from '../facts/value';

export type { ExternalPlace, Step } from '../facts/export';
export { isWorkingDirectory, workingDirectory } from '../facts/workingDirectory';

export { lacks } from '../facts/characters';
export { isSameFile } from '../facts/file';

export { untrusted } from '../facts/untrusted';

export { input } from '../facts/input';

export { encoding } from '../facts/encoding';

export { SOURCES, bitOf, label, sourcesOf, type Source } from '../facts/label';
export { QUOTED } from '../facts/value';
