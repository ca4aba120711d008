import type { Model } from '../model/model';
import type { Argument } from '../model/queries/calls';
import { toOctal, toSymbolic } from '../reference/permissions';
import type { Span } from '../syntax/tree';
import type { PerlDocument } from './document';
import { constantsIn, permissionsIn } from './numbers';

export interface InlayHint {
  offset: number;
  label: string;
}

export function inlayHints({ model }: PerlDocument, span: Span): InlayHint[] {
  const calls = model.callsTaking('PERMISSIONS', 'MASK', 'OPERATION', 'WHENCE');
  const hints = calls.flatMap(({ args }) =>
    args.flatMap((argument) => {
      const offset = argument.node.end;
      const isNumeral = /^['"]?\d[\w\s|+'"]*$/.test(model.source(argument.node));
      const label = isNumeral && span.start <= offset && offset <= span.end ? labelOf(model, argument) : undefined;
      return label ? [{ offset, label }] : [];
    }),
  );
  return hints.sort((a, b) => a.offset - b.offset);
}

function labelOf(model: Model, argument: Argument): string | undefined {
  const permissions = permissionsIn(model, argument);
  if (!permissions) {
    const constants = argument.parameter === 'FLAGS' ? undefined : constantsIn(argument);
    return constants?.map(({ name }) => name).join(' | ');
  }
  const octal = permissions.meant === undefined ? '' : `is ${toOctal(permissions.actual)}, `;
  return `${octal}${argument.parameter === 'MASK' ? 'withholds ' : ''}${toSymbolic(permissions.actual)}`;
}
