import { Refusal } from '../common/refusal';
import { Model } from '../model/model';
import { NO_PROJECT, type ProjectContext } from '../model/projectContext';
import { parse } from '../syntax/parse';
import { reparse } from '../syntax/reparse';
import { MAX_NESTING } from '../syntax/scanner';
import type { Tree } from '../syntax/tree';
import { findingsIn, type Finding } from './findings';
import { Lines } from './lines';
import { DEFAULT_SETTINGS, type Settings } from './settings';

export const MAX_SIZE = 5_000_000;
export const TOO_LARGE = `larger than the limit of ${String(MAX_SIZE / 1e6)} MB`;

/** One version of one text: parsed and modelled once, for all the features to read. */
export class PerlDocument {
  readonly model: Model;
  private knownLines: Lines | undefined;
  private knownFindings: Finding[] | undefined;

  /** Throws a `Refusal` for a text that is past a limit. An `earlier` version is used up, to save work. */
  constructor(
    readonly text: string,
    readonly settings: Settings = DEFAULT_SETTINGS,
    earlier?: PerlDocument,
    projectContext: ProjectContext = NO_PROJECT,
    mayBeDraft = false,
  ) {
    const tree = earlier?.text === text ? earlier.model.tree : treeOf(text, earlier?.model.tree);
    const { autodieModules, perlVersion, failWith, functions, labelsValues } = settings;
    this.model = new Model(
      tree,
      { autodieModules, perlVersion, failWith, functions, labelsValues, projectContext, mayBeDraft },
      earlier?.model,
    );
  }

  get lines(): Lines {
    return (this.knownLines ??= new Lines(this.model.text));
  }

  /** In the order of the text. */
  get findings(): readonly Finding[] {
    return (this.knownFindings ??= findingsIn(this));
  }
}

/** Throws a `Refusal` for a text that is past a limit. */
export function treeOf(text: string, earlier?: Tree): Tree {
  if (text.length > MAX_SIZE) throw new Refusal(TOO_LARGE);
  if (isBinary(text)) throw new Refusal('a binary file, not Perl source');
  const code = withLineFeeds(text);
  const tree = earlier ? reparse(earlier, code) : parse(code);
  if (tree.isTooDeep) throw new Refusal(`nested deeper than the limit of ${String(MAX_NESTING)} levels`);
  return tree;
}

/** A script may have a stray control character, and anything at all after `__END__`. */
function isBinary(text: string): boolean {
  const head = text.slice(0, 8000);
  if (!head.includes('\0')) return false;
  const [code = ''] = head.split(/^__(?:END|DATA)__\b/m);
  const controls = code.match(/[^\t\n\f\r -\uffff]/g)?.length ?? 0;
  return code.includes('\0') && controls > Math.max(code.length / 50, 1);
}

/** Lines that end in CR alone, as on classic Mac OS, are read as lines. Else the first comment would hide them all. */
function withLineFeeds(text: string): string {
  return text.includes('\n') ? text : text.replaceAll('\r', '\n');
}
