// The plans of one use of Modernize: which steps are wanted, and what the files would become.
import {
  EventEmitter,
  Uri,
  workspace,
  WorkspaceEdit,
  type CancellationToken,
  type Disposable,
  type TextDocument,
} from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import { cached } from '../../../server/src/common/collections';
import type { PlannedStep } from '../../../server/src/features/modernize';
import { PLAN_MODERNIZING, type FilePlan, type PlanRequest } from '../../../server/src/lsp/protocol';

const REPLAN_DELAY = 300;

/** An editor gives all the lines of a file the same end. */
const areAlike = (a: string, b: string): boolean => a.replace(/\r\n?/g, '\n') === b.replace(/\r\n?/g, '\n');

export class Session implements Disposable {
  /** By URI, the files that have a step, a finding that is left, or a reason why they were skipped. */
  readonly plans = new Map<string, FilePlan>();
  private readonly declined = new Map<string, Set<string>>();
  private readonly stale = new Set<string>();
  private readonly changed = new EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private work: Promise<void> = Promise.resolve();
  private timer: ReturnType<typeof setTimeout> | undefined;
  private readonly listener = workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    if (contentChanges.length > 0) this.noteEdit(document.uri.toString());
  });

  constructor(private readonly client: BaseLanguageClient) {}

  async start(request: PlanRequest, token?: CancellationToken): Promise<void> {
    const plans = await this.client.sendRequest<FilePlan[]>(PLAN_MODERNIZING, request, token);
    for (const plan of plans)
      if (plan.steps.length + plan.left.length > 0 || plan.skipped) this.plans.set(plan.uri, plan);
  }

  isWanted(uri: string, { id }: PlannedStep): boolean {
    return this.declined.get(uri)?.has(id) !== true;
  }

  choose(choices: [uri: string, PlannedStep, isWanted: boolean][]): Promise<void> {
    for (const [uri, { id }, isWanted] of choices) {
      cached(this.declined, uri, () => new Set())[isWanted ? 'delete' : 'add'](id);
      this.stale.add(uri);
    }
    return this.settle();
  }

  private noteEdit(uri: string): void {
    if (!this.plans.has(uri)) return;
    this.stale.add(uri);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.settle().catch(() => undefined), REPLAN_DELAY);
  }

  /** Plans anew for the files that were edited, or whose choices have changed. */
  settle(): Promise<void> {
    const replan = async (): Promise<void> => {
      const files = [...this.stale];
      if (files.length === 0) return;
      this.stale.clear();
      const declined = Object.fromEntries(files.map((uri) => [uri, [...(this.declined.get(uri) ?? [])]]));
      try {
        const request: PlanRequest = { files, declined };
        for (const plan of await this.client.sendRequest<FilePlan[]>(PLAN_MODERNIZING, request))
          this.plans.set(plan.uri, plan);
      } catch (error) {
        for (const uri of files) this.stale.add(uri);
        throw error;
      }
      this.changed.fire();
    };
    return (this.work = this.work.then(replan, replan));
  }

  get madeSteps(): PlannedStep[] {
    return [...this.plans.values()].flatMap(({ steps }) => steps.filter(({ isMade }) => isMade));
  }

  /** One edit for all the files, and so one step to undo. Nothing if a file has changed since it was shown. */
  async edit(): Promise<WorkspaceEdit | undefined> {
    await this.settle();
    const opened: [FilePlan, TextDocument | undefined][] = [];
    for (const plan of [...this.plans.values()].filter(({ edits }) => edits.length > 0))
      opened.push([
        plan,
        await workspace.openTextDocument(Uri.parse(plan.uri)).then(
          (it) => it,
          () => undefined,
        ),
      ]);
    const edit = new WorkspaceEdit();
    for (const [{ uri, before, edits }, document] of opened) {
      if (!document || !areAlike(document.getText(), before)) this.stale.add(uri);
      const converter = this.client.protocol2CodeConverter;
      for (const { range, newText } of edits) edit.replace(Uri.parse(uri), converter.asRange(range), newText);
    }
    if (this.stale.size === 0) return edit;
    await this.settle();
    return undefined;
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.listener.dispose();
    this.changed.dispose();
  }
}
