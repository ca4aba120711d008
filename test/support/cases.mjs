// A case starts at `=== name: rules`. Of those rules, exactly the ones marked `#>` must be reported, on the marked line.
// A mark such as `#> missing-chomp=hint` gives the level too. `--- NAME`, perhaps with `crlf` or `bom` after it,
// starts another file of the case's project.
import { readdirSync, readFileSync } from 'node:fs';

const folder = new URL('../cases/', import.meta.url);
const MARK = /\s*#>([a-z0-9 =-]+)$/;

function fileIn(part) {
  const [header, ...lines] = part.replace(/\n+$/, '\n').split('\n');
  const [name, ...traits] = header.split(' ');
  return [name, (traits.includes('bom') ? '\ufeff' : '') + lines.join(traits.includes('crlf') ? '\r\n' : '\n')];
}

export const CASES = readdirSync(folder, { recursive: true })
  .filter((file) => file.endsWith('.txt'))
  .sort()
  .flatMap((file) => {
    const blocks = readFileSync(new URL(file, folder), 'utf8').split(/^=== /m).slice(1);
    return blocks.map((block) => {
      const [main, ...others] = block.split(/^--- (?=\S+(?: crlf| bom)*$)/m);
      const [header, ...lines] = main.split('\n');
      const [name, rules] = header.split(':');
      const marks = (line) => MARK.exec(line)?.[1].trim().split(/ +/) ?? [];
      return {
        name: `${file}: ${name}`,
        rules: rules.trim().split(/ +/),
        expected: lines.flatMap((line, i) => marks(line).map((rule) => `${rule} on line ${i + 1}`)),
        files: Object.fromEntries(others.map(fileIn)),
        source: lines.map((line) => line.replace(MARK, '')).join('\n'),
      };
    });
  });
