import { brief } from '../rules/rule';

export function perlBlock(code: string): string {
  return `\`\`\`perl\n${code}\n\`\`\``;
}

/** Text from the user's file as inline code, which nothing in it can end. */
export function inlineCode(text: string, maxLength = 100): string {
  return wholeCode(brief(text, maxLength));
}

/** The same for one line of any length. */
export function wholeCode(line: string): string {
  const longestRun = longestRunIn(line);
  const fence = '`'.repeat(longestRun + 1);
  return longestRun > 0 || line === '' ? `${fence} ${line} ${fence}` : fence + line + fence;
}

const longestRunIn = (text: string): number => Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length));

/** Lines from the user's file as a block, which nothing in them can end. */
export function textBlock(text: string): string {
  const fence = '`'.repeat(Math.max(3, longestRunIn(text) + 1));
  return `${fence}text\n${text}\n${fence}`;
}

export function paragraphs(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

/** Labelled values on one line. */
export function facts(values: Record<string, string>): string {
  return Object.entries(values)
    .map(([label, value]) => `${label}: **${value}**`)
    .join(' · ');
}

/** For the project's own text. A hover gives cells no padding, so the widest of a column should be code, which has some. */
export function table(head: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [line(head), `|${' :-- |'.repeat(head.length)}`, ...rows.map(line)].join('\n');
}

/** Our own Markdown, for an editor that shows none. What is inside code stays as it is. */
export function plainText(markdown: string): string {
  const parts =
    /^(`{3,})\w*\n([^]*?)\n\1$|^\|(?: :-- \|)+\n|^\| (.*) \|$|(`+)(?!`) ?(.*?[^`]) ?\4(?!`)|\[([^\]`]*)\]\((https:[^)]*)\)|\*\*/gm;
  return markdown.replace(parts, (...match: (string | undefined)[]) => {
    const [, , block, row, , code, label, target] = match;
    if (row !== undefined) return plainText(row.replaceAll(' | ', '  ').replaceAll('\\|', '|'));
    return block ?? code ?? (target ? `${label ?? ''}: ${target}` : '');
  });
}
