import type { Parameter } from '../parameters';
import type { Module, RowText } from '../row';

const NEEDS_BYTES = 'It dies on a character above 255. Encode text first.';

/** The modules differ in the names of their functions, and in what `addfile` takes. */
function digestModule(name: string, digests: string[], file: Parameter, example: string): Module {
  const kind = name.replace('Digest::', '');
  const named = (ending: string): string[] => digests.map((it) => it + ending);
  const ofBytes: RowText = { parameters: ['LIST'], does: 'digest', takes: 'bytes', trap: NEEDS_BYTES };
  const method: RowText = { self: 'VALUE', does: 'digest', gives: 'self', byName: 'whenLoaded' };
  return {
    name,
    exports: { byDefault: [], onRequest: ['', '_hex', '_base64'].flatMap(named) },
    example: `use ${name};\nmy $sum = ${name}->${example}->hexdigest;`,
    rows: {
      [named('').join(' ')]: { ...ofBytes, gives: 'binary', summary: `The ${kind} of some bytes, as bytes.` },
      [named('_base64').join(' ')]: { ...ofBytes, summary: `The ${kind} of some bytes, in Base64.` },
      [named('_hex').join(' ')]: {
        ...ofBytes,
        gives: 'word',
        summary: `The ${kind} of some bytes, in hexadecimal.`,
        trap: 'It takes the contents. Given a path, it gives the digest of the name.',
      },
      new: { parameters: ['LIST'], class: name, summary: 'Starts a digest.' },
      add: { ...ofBytes, ...method, summary: 'Adds bytes to the digest.' },
      addfile: {
        ...method,
        parameters: [file],
        readsAll: true,
        summary: 'Adds all that is left of a file to the digest.',
        trap: 'Open the file with `:raw`, or the digest differs on Windows.',
      },
      hexdigest: {
        self: 'VALUE',
        gives: 'word',
        summary: 'The digest in hexadecimal.',
        trap: 'It starts the digest afresh.',
      },
    },
  };
}

export const DIGEST: Module[] = [
  digestModule('Digest::MD5', ['md5'], 'HANDLE', 'new->addfile($in)'),
  digestModule('Digest::SHA', ['sha1', 'sha256', 'sha512'], 'INPUT', 'new(256)->addfile($path)'),
];
