// Reads the files that others load, each once, and keeps only what those others can see of them.
import { addTo, cached, memoize } from '../common/collections';
import { Refusal } from '../common/refusal';
import { treeOf } from '../features/document';
import { Lines } from '../features/lines';
import { Model } from '../model/model';
import { NO_PROJECT, type CodeNeeds, type Library, type Linked } from '../model/projectContext';
import { isMostlyNotPerl } from '../model/queries/language';
import { calledAmong, libraryOf, mattersToImporters, type ExternalSummary, type Load } from '../model/queries/library';
import type { ExternalPlace } from '../model/queries/values';
import { FILE_WORDS, FUNCTIONS, isAboutFiles, rowsOf } from '../reference/functions';
import { MODULES } from '../reference/modules';
import { shortNamesOf, type UserFunctions } from '../reference/userRows';
import type { Span } from '../syntax/tree';
import { decode } from './encoding';
import { forgetBelow, remembered, type Files } from './files';

/** Far above a real library, and still quick to analyse. */
const MAX_LIBRARY = 1_000_000;

interface Source {
  mayExport: boolean;
  /** Made on demand. */
  fileSubs?: Promise<ReadonlySet<string>>;
  mayBringAutodie: boolean;
  /** Whether it may use the bareword handles of a script. */
  mayReachMain: boolean;
  /** As it is when nothing is known of what it calls. */
  alone?: Promise<Library | undefined>;
  /** As it is with the subs of other libraries, by the numbers of those. */
  informed: Map<string, Promise<Library | undefined>>;
}

const MAX_VARIANTS = 32;

export class Libraries {
  private readonly sources = new Map<string, Promise<Source | undefined>>();
  private subCount = 0;
  private readonly numberOf = memoize<ExternalSummary, number>(() => this.subCount++);

  constructor(
    private readonly files: Files,
    private readonly unsavedText: (location: string) => string | undefined,
    private readonly labelsValues: boolean,
  ) {}

  async textOf(location: string): Promise<string | undefined> {
    const text =
      this.unsavedText(location) ??
      (await this.files
        .sizeOf(location)
        .then(async (size) => (size > MAX_LIBRARY ? undefined : decode(await this.files.read(location)).text))
        .catch(() => undefined));
    return text !== undefined && text.length <= MAX_LIBRARY ? text : undefined;
  }

  private sourceAt(location: string): Promise<Source | undefined> {
    return remembered(this.files, this.sources, location, async () => {
      const text = await this.textOf(location);
      if (text === undefined) return undefined;
      return {
        mayExport: text.includes('EXPORT') || /\bsub\s+import\b/.test(text),
        mayBringAutodie: text.includes('autodie') && /import/i.test(text),
        mayReachMain:
          /\bpackage\s+main\b|(?:\bmain|(?<![\w:$@%}]))::[A-Z][A-Z\d_]*\b(?!::)|open[\s(]*\$(?:main)?::/.test(text),
        informed: new Map(),
      };
    });
  }

  /** Most modules can change no finding of the file that uses them. Such a one is not parsed. */
  async isOfUse(
    location: string,
    { module, packageName, requests }: Load,
    needs: CodeNeeds,
    wantsAllNames: boolean,
    functions?: UserFunctions,
  ): Promise<boolean> {
    if (module === undefined) return true;
    const qualified = namesIn(needs, module);
    const isIdle = requests?.length === 0 && qualified.length === 0 && needs.methods.length === 0;
    const source = isIdle && !needs.hasNamedHandles ? undefined : await this.sourceAt(location);
    if (source?.mayReachMain && needs.hasNamedHandles) return true;
    if (!source || isIdle) return false;
    if (requests?.length !== 0 && (source.mayBringAutodie || (source.mayExport && wantsAllNames))) return true;
    const called = [...qualified, ...(source.mayExport ? namesIn(needs, packageName) : []), ...needs.methods];
    if (called.length === 0) return false;
    const fileSubs = await (source.fileSubs ??= this.textOf(location).then((text) => subsNearFiles(text ?? '')));
    if (called.some((name) => fileSubs.has(name))) return true;
    const described = shortNamesOf(functions);
    const text = described.length > 0 ? await this.textOf(location) : undefined;
    return described.some((name) => text?.includes(name));
  }

  async at(location: string): Promise<Library | undefined> {
    const source = await this.sourceAt(location);
    return source && (source.alone ??= this.analyse(location, NO_PROJECT.linked));
  }

  /** The library once more, if the subs that it calls in others, or that the configuration describes, make a difference. */
  async informed(library: Library, linked: Linked, functions?: UserFunctions): Promise<Library> {
    const { foreignNames, methods } = library.needs;
    // What other packages import is no method to it. That differs with each file that loads it, and each would cost an analysis.
    const isOther = ([name, sub]: [string, ExternalSummary]): boolean =>
      mattersToImporters(sub) &&
      !library.subs.has(name) &&
      (foreignNames.includes(name) || linked.libraries.some(({ subs }) => subs.has(name)));
    const called = calledAmong(linked.subs, foreignNames, new Set(methods)).filter(isOther);
    const isDescribed = shortNamesOf(functions).some(
      (name) => methods.includes(name) || foreignNames.some((it) => it.endsWith(`::${name}`)),
    );
    const source = called.length > 0 || isDescribed ? await this.sourceAt(library.location) : undefined;
    if (!source) return library;
    const key =
      called.map(([name, sub]) => `${name} ${String(this.numberOf(sub))}`).join() +
      (isDescribed ? JSON.stringify(functions) : '');
    if (!source.informed.has(key) && source.informed.size >= MAX_VARIANTS) source.informed.clear();
    const informed = cached(source.informed, key, () =>
      this.analyse(
        library.location,
        { ...NO_PROJECT.linked, subs: new Map(called) },
        isDescribed ? functions : undefined,
      ),
    );
    return (await informed) ?? library;
  }

  private async analyse(location: string, linked: Linked, functions?: UserFunctions): Promise<Library | undefined> {
    const text = await this.textOf(location);
    try {
      const model =
        text === undefined
          ? undefined
          : new Model(treeOf(text), {
              isLoaded: true,
              labelsValues: this.labelsValues,
              functions,
              projectContext: { ...NO_PROJECT, linked },
            });
      return model && !isMostlyNotPerl(model) ? libraryOf(model, location, placesIn(location, model.text)) : undefined;
    } catch (error) {
      if (error instanceof Refusal) return undefined;
      throw error;
    }
  }

  forget(location: string): boolean {
    return forgetBelow(this.sources, location);
  }
}

function placesIn(location: string, text: string): (span: Span) => ExternalPlace {
  let known: Lines | undefined;
  return ({ start, end }) => {
    const lines = (known ??= new Lines(text));
    const line = lines.around(start);
    const column = Array.from(text.slice(line.start, start)).length;
    return {
      location,
      line: lines.numberAt(start),
      character: start - line.start,
      column,
      length: Math.min(end, line.end) - start,
    };
  };
}

const foreignNamesByPackage = memoize((foreignNames: string[]) => {
  const names = new Map<string, string[]>();
  for (const name of foreignNames)
    addTo(names, name.slice(0, name.lastIndexOf('::')), name.slice(name.lastIndexOf(':') + 1));
  return names;
});

const namesIn = ({ foreignNames }: CodeNeeds, packageName: string): string[] =>
  foreignNamesByPackage(foreignNames).get(packageName) ?? [];

const FILE_SYNTAX = /<\$?\w*>|`|\bqx\b|\bprintf? *(?:\{|\$\w+ +["'$]|(?!STD)[A-Z]+ )|-> *(?:print|close|getlines?)\b/;

/** These are in nearly any sub, or tell a caller nothing. */
const IDLE_WORDS = new Set('print printf say select write read stat lstat chop glob'.split(' '));
const FILE_CLASSES = [...MODULES.keys()].filter((name) => isAboutFiles(rowsOf(name)?.get('new')));
/** A function that only joins a path does nothing that a caller could get wrong. */
const PURE_WORDS = new Set(
  [...FUNCTIONS.values()].flatMap(({ shortName, gives }) => (gives === 'joined' ? shortName : [])),
);
const CALLED_WORDS = [...FILE_WORDS].filter(
  (name) => !IDLE_WORDS.has(name) && (FUNCTIONS.has(name) || !PURE_WORDS.has(name)),
);
const FILE_WORK = new RegExp(
  `${FILE_SYNTAX.source}|(?<![\\w$@%>{])(?:${[...CALLED_WORDS, ...FILE_CLASSES].join('|')})\\b(?! *=>)`,
);

/** By their text alone: the subs that have a file operation, and those that name such a sub. */
function subsNearFiles(text: string): Set<string> {
  const [, ...parts] = text.replace(/^=[a-z][^]*?(?:^=cut|$(?![^]))|^\s*#.*/gm, '').split(/\bsub\s+(\w+)/);
  const subs = parts.flatMap((name, i) => (i % 2 === 0 ? { name, body: parts[i + 1] ?? '' } : []));
  const direct = new Set(subs.filter(({ body }) => FILE_WORK.test(body)).map(({ name }) => name));
  const callers =
    direct.size > 0 ? subs.filter(({ body }) => body.match(/\w+/g)?.some((word) => direct.has(word))) : [];
  // A clone does not keep the whole text alive, as a slice would.
  return structuredClone(new Set([...direct, ...callers.map(({ name }) => name)]));
}
