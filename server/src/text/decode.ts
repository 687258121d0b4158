/** How much of a file is looked at to tell UTF-16 with no byte order mark from other text. */
const SNIFFED_BYTES = 1024;

/** The text of a file as people save it: UTF-8, UTF-16, UTF-32 or Windows-1252, less any byte order mark. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  if (encoding === "utf-32le" || encoding === "utf-32be") return decodeUtf32(bytes, encoding === "utf-32le");
  return new TextDecoder(encoding).decode(bytes);
}

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be" | "windows-1252";

export function encodingOf(bytes: Uint8Array): Encoding {
  return utf32Order(bytes) ?? utf16Order(bytes) ?? (isUtf8(bytes) ? "utf-8" : "windows-1252");
}

const STRICT_UTF8 = new TextDecoder("utf-8", { fatal: true });

function isUtf8(bytes: Uint8Array): boolean {
  try {
    STRICT_UTF8.decode(bytes);
    return true;
  } catch {
    // A file with well-formed multi-byte characters is UTF-8 with a few stray bytes, not a legacy code page.
    return hasUtf8Mark(bytes) || /[^\0-\x7f\ufffd]/.test(new TextDecoder("utf-8").decode(bytes));
  }
}

export function hasUtf8Mark(bytes: Uint8Array): boolean {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
}

/** Only with a byte order mark, which PowerShell and iconv both write. */
function utf32Order(bytes: Uint8Array): "utf-32le" | "utf-32be" | undefined {
  if (bytes.length < 4) return undefined;
  const mark = new DataView(bytes.buffer, bytes.byteOffset, 4).getUint32(0);
  return mark === 0xfeff ? "utf-32be" : mark === 0xfffe0000 ? "utf-32le" : undefined;
}

/** `TextDecoder` lacks this encoding. */
function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: (bytes.length >> 2) - 1 }, (_, index) => {
    const point = view.getUint32(4 * index + 4, littleEndian);
    return String.fromCodePoint(point <= 0x10ffff ? point : 0xfffd);
  }).join("");
}

function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Source code is mostly ASCII, so in UTF-16 every other byte is zero.
  const length = Math.min(bytes.length, SNIFFED_BYTES);
  const zeros = [0, 0];
  for (let index = 0; index < length; index++) if (bytes[index] === 0) zeros[index & 1]++;
  const [even, odd] = zeros;
  if (odd > length / 4 && even < odd / 8) return "utf-16le";
  if (even > length / 4 && odd < even / 8) return "utf-16be";
  return undefined;
}

/** A stray NUL inside a string literal is legal source; control characters throughout are not. */
export function looksBinary(text: string): boolean {
  if (!text.includes("\0")) return false;
  const sample = text.slice(0, 8 * SNIFFED_BYTES);
  // eslint-disable-next-line no-control-regex -- counting control characters is the point
  const controls = sample.match(/[\0-\x08\x0e-\x1a]/g)?.length ?? 0;
  return controls > 4 && controls > sample.length / 50;
}
