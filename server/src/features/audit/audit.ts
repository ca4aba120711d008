import type { PerlDocument } from '../document';
import { effectsIn } from './effects';
import { gapsIn } from './gaps';
import type { Audit } from './report';

/** The document must be made with `labelsValues`, and settled by a project that is too. */
export const auditOf = (document: PerlDocument): Audit => ({ effects: effectsIn(document), unknown: gapsIn(document) });
