import { addTo, areSame } from '../common/collections';
import { LOCK_NB } from '../reference/constants';
import type { Parameter } from '../reference/parameters';
import type { Action, Row } from '../reference/row';
import { withoutComments } from '../syntax/comments';
import type { Node, Span, Tree } from '../syntax/tree';
import { externalCodeFor, type ExternalCode } from './effects/externalSubs';
import type { IoCall, KeptName, LineUse, Opening } from './facts/ioCall';
import { Value } from './facts/value';
import { bind, type BindOptions } from './names/bind';
import type { Names } from './names/names';
import type { PerlSymbol } from './names/symbols';
import { NO_PROJECT, type ProjectContext } from './projectContext';
import { outcomeOf, type Outcome } from './queries/outcome';
import { analyse } from './walk/analysis';

export interface ModelOptions extends BindOptions {
  projectContext?: ProjectContext;
  /** What the configuration says of fixes: the oldest Perl to write for, and the sub to fail with. */
  perlVersion?: number;
  failWith?: string;
  /** Whether it may leave the callers of an edited sub as they were. */
  mayBeDraft?: boolean;
}

function autodieModulesOf({ autodieModules = [], projectContext = NO_PROJECT }: ModelOptions): string[] {
  return [...autodieModules, ...projectContext.linked.autodieModules];
}

/** Text from the user's file, which the linter lets a rule quote and not search. */
export type Excerpt = string & { readonly isExcerpt?: true };

/** All that is known of one text. Rules and features ask it, and change nothing. */
export class Model {
  readonly text: string;
  readonly names: Names;
  readonly projectContext: ProjectContext;
  readonly external: ExternalCode;
  /** In the order in which they run; a sub's calls come together. */
  readonly calls: readonly IoCall[];
  /** The same, with what each sub of the project does for its caller in place of the call of that sub. */
  readonly effects: readonly IoCall[];
  readonly lineUses: readonly LineUse[];
  readonly keptNames: readonly KeptName[];
  /** The calls of subs that never return. */
  readonly stops: ReadonlySet<Node>;
  /** The values of the shared variables that are set once. */
  readonly settled: ReadonlyMap<PerlSymbol, Value>;
  /** Whether it has left them so. Another model of the same tree catches up. */
  readonly isDraft: boolean;
  private readonly byName = new Map<string, IoCall[]>();
  private readonly byRow = new Map<Row, IoCall[]>();
  private readonly byNode = new Map<Node, IoCall>();

  /** `previous` is the model of the version that the tree took its nodes from, or of the same tree, and is used up. */
  constructor(
    readonly tree: Tree,
    readonly options: ModelOptions = {},
    previous?: Model,
  ) {
    const earlier = previous?.options.functions === options.functions ? previous : undefined;
    this.text = tree.text;
    this.projectContext = options.projectContext ?? NO_PROJECT;
    const { linked } = this.projectContext;
    const isBound = earlier?.tree === tree && areSame(autodieModulesOf(earlier.options), autodieModulesOf(options));
    this.names = isBound
      ? earlier.names
      : bind(tree, { ...options, autodieModules: autodieModulesOf(options) }, earlier?.names);
    this.external = externalCodeFor(this.names, linked, earlier?.external);
    const draft = options.mayBeDraft ? { isBehind: false } : undefined;
    const isKnown = isBound && earlier.external === this.external && !earlier.isDraft;
    const analysis = isKnown ? earlier : analyse(tree, this.names, this.external, draft);
    this.isDraft = draft?.isBehind === true;
    ({ calls: this.calls, lineUses: this.lineUses, keptNames: this.keptNames, stops: this.stops } = analysis);
    this.settled = analysis.settled;
    this.effects = this.calls.some(({ inner }) => inner.length > 0)
      ? this.calls.flatMap((call) => (call.name === '&' ? call.inner : call))
      : this.calls;
    for (const call of this.calls) {
      addTo(this.byName, call.name, call);
      addTo(this.byRow, call.row, call);
      this.byNode.set(call.node, call);
    }
  }

  callsTo(...names: string[]): IoCall[] {
    let calls: IoCall[] = [];
    for (const name of names) {
      const named = this.byName.get(name);
      if (named) calls = calls.concat(named);
    }
    return calls;
  }

  callsWhere(test: (row: Row) => unknown): IoCall[] {
    let calls: IoCall[] = [];
    this.byRow.forEach((some, row) => {
      if (test(row)) calls = calls.concat(some);
    });
    return calls;
  }

  callsThat(...actions: Action[]): IoCall[] {
    return this.callsWhere(({ does }) => does && actions.includes(does));
  }

  callsTaking(...wanted: Parameter[]): IoCall[] {
    return this.callsWhere(({ parameters }) => parameters.some((it) => wanted.includes(it)));
  }

  callAt(node: Node | undefined): IoCall | undefined {
    return node && this.byNode.get(node);
  }

  /** Nothing for an open that a sub of another file makes. */
  openerOf(opening: Opening | undefined): IoCall | undefined {
    const call = this.callAt(opening?.node);
    return call?.opening && call;
  }

  outcomeOf(call: IoCall): Outcome {
    return outcomeOf(this.names, call.node);
  }

  /** Whether `autodie` or `Fatal` makes this call die when it fails. */
  diesByItself({ name, node, form, args }: IoCall): boolean {
    // A lock that is only tried for gives false when another process has it.
    if (name === 'flock' && ((args[1]?.value.number ?? 0) & LOCK_NB) !== 0) return false;
    if (form === 'method' || node.kind !== 'call' || node.prefix === 'CORE::') return false;
    return this.names.isFatal(form === 'builtin' ? name : node.name, node.start);
  }

  /** Like `source`, with blanks in place of comments and POD. */
  code(span: Span): string {
    return withoutComments(this.tree).slice(span.start, span.end);
  }

  source(span: Span): Excerpt {
    return this.text.slice(span.start, span.end);
  }
}
