import { memoize } from '../../common/collections';
import { isListTarget } from '../../syntax/context';
import type { Sub, Tree } from '../../syntax/tree';
import { closest, unwrap } from '../../syntax/walk';
import { Analysis, Flow } from '../effects/flow';
import { store } from '../effects/places';
import { parameterAt, summarize, type Summary } from '../effects/summary';
import { lineEnd } from '../facts/lineEnd';
import { origin } from '../facts/origin';
import { constant, numeric, unknown } from '../facts/value';
import type { NamedSub, Names } from '../names/names';
import { isModification } from '../names/references';
import { declare } from './assignments';
import { leave, runBlock } from './control';
import { evaluate } from './evaluate';

/** Walks the whole file: the code outside subs, each sub before its first call, and then the subs that are left. */
export function analyseFlow(tree: Tree, names: Names): Analysis {
  const analysis = new Analysis(tree, names);
  const flow = startFlow(analysis, undefined);
  runBlock(flow, tree.root);
  for (const sub of names.subs.values()) summaryOf(analysis, sub);
  for (const sub of names.allSubs) if (!analysis.summaries.has(sub)) analyseSub(analysis, sub);
  return analysis;
}

/** The subs that change `$/` for others; `undefined` stands for the code outside subs. */
const separatorChangers = memoize((analysis: Analysis): (Sub | undefined)[] =>
  analysis.separator.references.filter(isModification).flatMap((reference) => {
    const sub = closest(reference, (node) => node.kind === 'sub') as Sub | undefined;
    const isConfined =
      reference.parent?.kind === 'declaration' &&
      closest(reference, (node) => node.kind === 'block')?.parent !== undefined;
    return isConfined ? [] : [sub];
  }),
);

/** What the `#!` line turns on. */
const switchesOf = memoize(({ text }: Tree) => {
  const switches = /^#!.*perl\S*\s+(.*)/.exec(text.slice(0, 200))?.[1] ?? '';
  const has = (letters: string): boolean => new RegExp(`(?:^|\\s)-[wWTtalnps\\d]*[${letters}]`).test(switches);
  return { setsSeparator: has('0g'), readsLines: has('npa'), chomps: has('l') };
});

function startFlow(analysis: Analysis, sub: Sub | undefined): Flow {
  const flow = new Flow(analysis, sub);
  const switches = switchesOf(analysis.tree);
  const isChanged = switches.setsSeparator || separatorChangers(analysis).some((changer) => changer !== sub);
  flow.refine(analysis.separator, isChanged ? unknown() : constant('\n'));
  const [first] = analysis.tree.root.statements;
  if (!sub && first && switches.readsLines) {
    flow.refine(
      analysis.topic,
      unknown()
        .set(origin, first)
        .set(lineEnd, switches.chomps || isChanged ? undefined : analysis.tree.root),
    );
  }
  return flow;
}

/** What a sub does, or nothing for a call that is part of a recursion. */
export function summaryOf(analysis: Analysis, sub: NamedSub): Summary | undefined {
  const { summaries, names } = analysis;
  if (summaries.has(sub.node)) return summaries.get(sub.node);
  // Callees come first, from a list and not by recursion, since a chain of calls can be as long as the file.
  const pending = [{ sub, next: 0 }];
  summaries.set(sub.node, undefined);
  for (let top = pending.at(-1); top; top = pending.at(-1)) {
    const term = top.sub.calls[top.next++];
    const callee = term && names.subCalledBy(term);
    if (!term) {
      pending.pop();
      analyseSub(analysis, top.sub.node);
    } else if (callee && !summaries.has(callee.node)) {
      summaries.set(callee.node, undefined);
      pending.push({ sub: callee, next: 0 });
    }
  }
  return summaries.get(sub.node);
}

function analyseSub(analysis: Analysis, sub: Sub): void {
  const { body } = sub;
  if (!body) return;
  const flow = startFlow(analysis, sub);
  flow.refine(analysis.arguments, numeric(0));
  if (analysis.arguments.references.length > 0) {
    analysis.aliases.forEach((alias, index) => {
      flow.refine(alias, parameterAt(flow, index));
    });
  }
  sub.parameters.forEach((parameter, index) => {
    const declaration = parameter.kind === 'assignment' ? parameter.target : parameter;
    if (parameter.kind === 'assignment') evaluate(flow, parameter.value);
    if (declaration.kind === 'declaration') declare(flow, declaration);
    if (isListTarget(declaration)) flow.hasOpaqueArguments = true;
    store(flow, declaration, isListTarget(declaration) ? unknown({ isList: true }) : parameterAt(flow, index));
  });
  const result = runBlock(flow, body);
  const last = body.statements.at(-1);
  leave(flow, last?.kind === 'statement' ? unwrap(last.expression) : body, result);
  flow.state = flow.exits.meet(flow.state);
  analysis.summaries.set(sub, summarize(flow));
}
