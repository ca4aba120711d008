import { Refusal } from '../common/refusal';
import { auditOf } from '../features/audit/audit';
import { PerlDocument } from '../features/document';
import type { Environment } from './environment';
import type { AuditAnswer } from './protocol';
import type { Workspace } from './workspace';

/** Audits open documents. An audit has a model of its own, and the last one is kept for the next edit. */
export class Auditor {
  private last: { uri: string; environment: Environment; document: PerlDocument } | undefined;

  constructor(private readonly workspace: Workspace) {}

  async audit(uri: string): Promise<AuditAnswer> {
    const { workspace } = this;
    const environment = await workspace.environmentOf(uri);
    const text = workspace.documents.get(uri)?.getText();
    if (text === undefined) return { skipped: 'it is not open as Perl' };
    const earlier = this.last?.uri === uri && this.last.environment === environment ? this.last.document : undefined;
    // A new document uses up the earlier one, so no other request may have that meanwhile.
    this.last = undefined;
    try {
      const { settings, place } = environment;
      const alone = new PerlDocument(text, { ...settings, labelsValues: true }, earlier, earlier?.model.projectContext);
      const document = place
        ? await workspace.auditedProject.settle(alone, { ...place, readsData: false }, false)
        : alone;
      this.last = { uri, environment, document };
      return auditOf(document);
    } catch (error) {
      if (error instanceof Refusal) return { skipped: error.message };
      throw error;
    }
  }
}
