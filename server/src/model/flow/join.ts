import {
  freshKey,
  isWord,
  Value,
  type DirectoryEntry,
  type FileFacts,
  type HandleState,
  type RareFacts,
} from '../value';

const MAX_OPENINGS = 4;

/** What is known after two paths meet. */
export function join(a: Value, b: Value): Value {
  if (a === b || (a.isNothing && b.isNothing)) return a;
  // A variable that is not set yet cannot be used rightly, so only the other path counts.
  if (a.isNothing || b.isNothing) return withoutIdentity(a.isNothing ? b : a);
  const isSame = a.equals(b);
  const joined = isSame ? a.copy() : new Value();
  joined.isList = a.isList || b.isList;
  joined.isWord = isWord(a) && isWord(b);
  joined.isEscaped = (a.isEscaped || isWord(a)) && (b.isEscaped || isWord(b)) && !joined.isWord;
  joined.newline = b.newline && a.newline;
  joined.directory = b.directory && a.directory;
  joined.outside = a.outside ?? b.outside;
  joined.handle = a.handle && b.handle ? joinHandles(a.handle, b.handle) : undefined;
  if (!joined.handle && (a.handle ?? b.handle))
    for (const opening of (a.handle ?? b.handle)?.openings ?? []) opening.hasUnseenUses = true;
  joined.rare = a.rare && b.rare && joinRare(a.rare, b.rare, isSame);
  return joined;
}

function withoutIdentity(value: Value): Value {
  const any = value.copy();
  any.key = freshKey();
  any.text = any.number = any.source = any.pieces = undefined;
  any.isWord = isWord(value);
  return any;
}

function joinHandles(a: HandleState, b: HandleState): HandleState {
  if (a === b) return a;
  const all = [...new Set([...a.openings, ...b.openings])];
  const areKnown = a.openings.length > 0 && b.openings.length > 0 && all.length <= MAX_OPENINGS;
  if (!areKnown) for (const opening of all) opening.hasUnseenUses = true;
  return {
    openings: areKnown ? all : [],
    hasEscaped: a.hasEscaped ?? b.hasEscaped,
    isUncertain: a.isUncertain ?? b.isUncertain,
    closedBy: b.closedBy && a.closedBy,
    mayBeClosed: a.mayBeClosed ?? b.mayBeClosed,
    unflushedBy: a.unflushedBy ?? b.unflushedBy,
    bufferedBy: a.bufferedBy ?? b.bufferedBy,
    mayAutoflush: a.mayAutoflush ?? b.mayAutoflush,
    mayBeBinary: a.mayBeBinary ?? b.mayBeBinary,
    mayBeWritten: a.mayBeWritten ?? b.mayBeWritten,
    wasRead: a.wasRead && b.wasRead,
    wasWritten: a.wasWritten && b.wasWritten,
    movedBy: b.movedBy && a.movedBy,
    clobberedBy: b.clobberedBy && a.clobberedBy,
  };
}

function joinRare(a: RareFacts, b: RareFacts, isSame: boolean): RareFacts {
  if (a === b) return a;
  const same = <Key extends keyof RareFacts>(key: Key): RareFacts[Key] => (a[key] === b[key] ? a[key] : undefined);
  return {
    entry: a.entry && b.entry && joinEntries(a.entry, b.entry),
    file: a.file && b.file && joinFiles(a.file, b.file),
    parameter: isSame ? same('parameter') : undefined,
    object: same('object'),
    temporaryOwner: same('temporaryOwner'),
    packedBy: b.packedBy && a.packedBy,
    readBy: same('readBy'),
    selectedBefore: same('selectedBefore'),
    followedLinks: b.followedLinks && a.followedLinks,
    lastPath: same('lastPath'),
    items:
      a.items?.length === b.items?.length ? a.items?.map((item, i) => join(item, b.items?.[i] ?? item)) : undefined,
  };
}

function joinEntries(a: DirectoryEntry, b: DirectoryEntry): DirectoryEntry | undefined {
  if (a.read !== b.read || a.hasDirectoryBefore !== b.hasDirectoryBefore) return undefined;
  return { ...a, isLast: a.isLast && b.isLast, excludedDots: a.excludedDots & b.excludedDots };
}

function joinFiles(a: FileFacts, b: FileFacts): FileFacts {
  return {
    isDirectory: b.isDirectory && a.isDirectory,
    isLink: a.isLink ?? b.isLink,
    isAbsent: b.isAbsent && a.isAbsent,
    holders: a.holders?.filter((holder) => b.holders?.includes(holder)),
    excludedDots: (a.excludedDots ?? 0) & (b.excludedDots ?? 0),
  };
}
