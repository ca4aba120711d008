// Bytes to text and back, so that every byte that no edit touches stays as it was.

export interface Decoded {
  /** Without a byte order mark. A byte that is not UTF-8 is a lone surrogate, from U+DC80 up. */
  text: string;
  encoding: 'utf-8' | 'utf-16le' | 'utf-16be';
  /** The bytes before and after the text: a byte order mark, and the odd last byte of UTF-16. */
  head: Uint8Array;
  tail: Uint8Array;
}

const STRAY_BYTES = 0xdc00;
const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

export function decode(bytes: Uint8Array): Decoded {
  const [a, b, c, d] = bytes;
  // Perl too takes alternating zero bytes for UTF-16.
  const isLittle = (a === 0xff && b === 0xfe) || Boolean(a && b === 0 && c && d === 0);
  const isBig = (a === 0xfe && b === 0xff) || Boolean(a === 0 && b && c === 0 && d);
  const isWide = isLittle || isBig;
  const start = isWide ? (a && b ? 2 : 0) : a === 0xef && b === 0xbb && c === 0xbf ? 3 : 0;
  const end = isWide ? bytes.length & ~1 : bytes.length;
  const body = bytes.subarray(start, end);
  return {
    text: isWide ? decodeUtf16(body, isLittle) : decodeUtf8(body),
    encoding: isLittle ? 'utf-16le' : isBig ? 'utf-16be' : 'utf-8',
    head: bytes.subarray(0, start),
    tail: bytes.subarray(end),
  };
}

/** A spread would step through an iterator, at many times the cost. */
function fromUnits(units: Uint8Array | Uint16Array): string {
  let text = '';
  for (let i = 0; i < units.length; i += 8192)
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(i, i + 8192)) as string;
  return text;
}

function decodeUtf16(bytes: Uint8Array, isLittle: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return fromUnits(new Uint16Array(bytes.length / 2).map((_, i) => view.getUint16(i * 2, isLittle)));
}

// One run of well-formed multi-byte UTF-8, or one other high byte, in a string that has a character for each byte.
const HIGH_BYTES =
  /((?:[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])[\x80-\xbf]){1,1000})|[\x80-\xff]/g;

export function decodeUtf8(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return fromUnits(bytes).replace(HIGH_BYTES, (match, wellFormed?: string) =>
      wellFormed
        ? utf8.decode(Uint8Array.from(wellFormed, (char) => char.charCodeAt(0)))
        : String.fromCharCode(STRAY_BYTES + match.charCodeAt(0)),
    );
  }
}

export function encodeUtf8(text: string): Uint8Array {
  return encode({ text, encoding: 'utf-8', head: new Uint8Array(), tail: new Uint8Array() });
}

export function encode({ text, encoding, head, tail }: Decoded): Uint8Array {
  const bytes = new Uint8Array(head.length + text.length * 3 + tail.length);
  bytes.set(head);
  let length = head.length;
  if (encoding === 'utf-8') {
    const encoder = new TextEncoder();
    text.split(/([\udc80-\udcff])/u).forEach((part, i) => {
      if (i % 2 === 1) bytes[length++] = part.charCodeAt(0) - STRAY_BYTES;
      else length += encoder.encodeInto(part, bytes.subarray(length)).written;
    });
  } else {
    const view = new DataView(bytes.buffer);
    for (let i = 0; i < text.length; i++, length += 2)
      view.setUint16(length, text.charCodeAt(i), encoding === 'utf-16le');
  }
  bytes.set(tail, length);
  return bytes.subarray(0, length + tail.length);
}

/** Text to show, with each stray byte read as Latin-1, and no half of a surrogate pair. */
export function readable(text: string): string {
  return text.replace(/[\ud800-\udfff]/gu, (char) => {
    const byte = char.charCodeAt(0) - STRAY_BYTES;
    return byte >= 0x80 && byte <= 0xff ? String.fromCharCode(byte) : '\ufffd';
  });
}

/** A name with its bytes escaped for a URI. */
export function percentEncoded(name: string): string {
  return name.replace(/[\udc80-\udcff]|[^\udc80-\udcff]+/gu, (part) =>
    readable(part) === part
      ? encodeURIComponent(part)
      : Array.from(encodeUtf8(part), (byte) => `%${byte.toString(16).toUpperCase()}`).join(''),
  );
}
