// The mistakes that recall.mjs makes. The group `place` is replaced. They are found by their text, not by our parser.

const HANDLE = String.raw`(?:my\s+)?(?<handle>\$?\w+)`;
const pattern = (source) => new RegExp(source, 'dgm');

export const MISTAKES = {
  chomp: {
    pattern: pattern(String.raw`^[ \t]*(?<place>chomp\b(?<argument>[^;#\n]*));`),
    make: ({ argument }) => (argument.includes('=') ? argument : '1'),
    rules: ['missing-chomp', 'glob-newline'],
  },
  prefix: {
    pattern: pattern(
      String.raw`\bopendir\b[^;]*?,\s*"?(?<folder>\$\w+)\b[^]{0,300}?\breaddir\b[^]{0,400}?"(?<place>\k<folder>/)\$\w+"`,
    ),
    make: () => '',
    rules: ['readdir-path'],
  },
  check: {
    pattern: pattern(String.raw`^[ \t]*open\b[^;\n]*?(?<place>\s+(?:or|\|\|)\s*(?:die|croak)\b[^;\n]*);[ \t]*$`),
    make: () => '',
    rules: ['unchecked-open'],
  },
  'read mode': {
    pattern: pattern(String.raw`^[ \t]*open\b[\s(]*${HANDLE}\s*,\s*['"]\s*(?<place><)(?![&])`),
    make: () => '>',
    rules: ['wrong-direction', 'clobbered-input'],
  },
  'write mode': {
    pattern: pattern(String.raw`^[ \t]*open\b[\s(]*${HANDLE}\s*,\s*['"]\s*(?<place>>>?)(?![&>])`),
    make: () => '<',
    rules: ['wrong-direction'],
  },
  rmdir: {
    pattern: pattern(String.raw`(?<![\w$>:'"-])(?<!sub )(?<place>rmdir)(?=\s*\(?\s*["$])`),
    make: () => 'unlink',
    rules: ['unlink-directory'],
  },
};
