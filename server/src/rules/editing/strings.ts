import type { Model } from '../../model/model';
import { isPlainScalar, tidy, type Template } from '../../syntax/template';
import type { Expression } from '../../syntax/tree';

/** A piece of Perl to interpolate as it is, such as `$!`. */
export interface Code {
  code: string;
}

export const ERRNO: Code = { code: '$!' };

const ESCAPES = new Map([
  ['\n', '\\n'],
  ['\t', '\\t'],
  ['\r', '\\r'],
]);

/** Text for the inside of double quotes. A character that the file does not hold may not fit its encoding. */
function escape(model: Model, text: string): string {
  return text.replace(/[\\"$@]|[^ -~]/gu, (char) => {
    const code = char.codePointAt(0) ?? 0;
    if (code >= 32 && code < 127) return `\\${char}`;
    return ESCAPES.get(char) ?? (code > 127 && model.text.includes(char) ? char : `\\x{${code.toString(16)}}`);
  });
}

export function singleQuoted(text: string): string {
  return `'${text.replace(/[\\']/g, '\\$&')}'`;
}

export function canInterpolate(model: Model, node: Expression): boolean {
  const isErrno = node.kind === 'variable' && /^\$[!?]$/.test(model.source(node));
  return (isErrno || isPlainScalar(node)) && !/["\\\s#]/.test(model.source(node));
}

/** One string literal for some text and plain scalars, or nothing if an expression cannot stand in a string. */
export function quote(model: Model, template: readonly (Template[number] | Code)[]): string | undefined {
  const pieces = tidy(template as Template) as (Template[number] | Code)[];
  const [only = ''] = pieces;
  if (pieces.length <= 1 && typeof only === 'string' && /^[ -&(-~]*$/.test(only)) return singleQuoted(only);
  let body = '';
  for (const [i, piece] of pieces.entries()) {
    const next = pieces[i + 1];
    if (typeof piece === 'string') {
      const text = escape(model, piece);
      body += i > 0 && /^(?:[[{]|->[[{@$])/.test(text) ? `\\${text}` : text;
    } else if ('code' in piece) {
      body += piece.code;
    } else if (canInterpolate(model, piece)) {
      const runsOn = piece.kind === 'variable' && typeof next === 'string' && /^(?:[\w\x80-\uffff]|::|'\w)/.test(next);
      body +=
        runsOn || (piece.kind === 'variable' && piece.name === '$' && typeof next === 'object')
          ? `\${${piece.name}}`
          : model.source(piece);
    } else return undefined;
  }
  return `"${body}"`;
}

/** Like `quote`, but a lone scalar stands without quotes. */
export function expressionFor(model: Model, template: Template): string | undefined {
  const [only] = template;
  const isLone = template.length === 1 && typeof only === 'object' && canInterpolate(model, only);
  return isLone ? model.source(only) : quote(model, template);
}
