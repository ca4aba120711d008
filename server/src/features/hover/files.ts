import { withoutControls } from '../../common/controls';
import { Model } from '../../model/model';
import type { Head } from '../../model/projectContext';
import { lastName } from '../../model/queries/dataFiles';
import { pathLinks } from '../links';
import { facts, inlineCode, paragraphs, textBlock } from '../markdown';
import type { Hover } from './hover';

const SHOWN_WIDTH = 100;

const ENCODINGS: Partial<Record<Head['encoding'], string>> = { '8-bit': 'not UTF-8, perhaps Latin-1' };
const LINE_ENDS = { LF: 'LF (Unix)', CRLF: 'CRLF (Windows)', CR: 'CR (classic Mac)', mixed: 'mixed' };

export function hoverOnPath(model: Model, offset: number): Hover | undefined {
  const link = pathLinks(model).find(({ span }) => span.start <= offset && offset < span.end);
  if (!link) return undefined;
  const { location, size, head } = link.file;
  const encoding =
    head && size > 0 && (ENCODINGS[head.encoding] ?? head.encoding) + (head.hasMark ? ' with a byte order mark' : '');
  const markdown = paragraphs(
    `**${inlineCode(lastName(location))}**`,
    facts({
      Size: sizeInWords(size),
      ...(encoding ? { Encoding: encoding } : {}),
      ...(head?.lineEnds ? { 'Line ends': LINE_ENDS[head.lineEnds] } : {}),
    }),
    head && head.lines.length > 0 && textBlock(head.lines.map(shown).join('\n')),
  );
  return { span: link.span, markdown };
}

function shown(line: string): string {
  const characters = Array.from(withoutControls(line));
  return characters.slice(0, SHOWN_WIDTH).join('') + (characters.length > SHOWN_WIDTH ? '...' : '');
}

function sizeInWords(size: number): string {
  if (size < 1000) return size === 1 ? '1 byte' : `${String(size)} bytes`;
  const power = Math.min(Math.floor(Math.log10(size + 50) / 3), 4);
  return `${(size / 1000 ** power).toFixed(1)} ${' kMGT'.charAt(power)}B`;
}
