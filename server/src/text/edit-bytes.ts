// Edits a file's bytes, so that all those outside the edits stay as they are, even where they are no valid text.
import { decodeText, type Encoding, encodingOf, hasUtf8Mark } from "./decode";
import { edited, type TextEdit } from "./edits";

/** Nothing if the file's encoding cannot hold the new text. */
export function editedBytes(bytes: Uint8Array, edits: readonly TextEdit[]): Uint8Array | undefined {
  const [text, encoding] = [decodeText(bytes), encodingOf(bytes)];
  // The replacement character stands for bytes that were lost in decoding.
  if (edits.some((edit) => edit.text.includes("\ufffd"))) return undefined;
  const offsetOf = (offset: number): number =>
    encoding === "utf-8" ? utf8Offset(bytes, text, offset) : fixedWidthOffset(bytes, text, offset, encoding);
  const cuts = [0, ...edits.flatMap(({ start, end }) => [offsetOf(start), offsetOf(end)]), bytes.length];
  const pieces = edits.flatMap((edit, at) => [
    encoded(edit.text, encoding),
    bytes.subarray(cuts[2 * at + 2], cuts[2 * at + 3]),
  ]);
  const result = Buffer.concat([bytes.subarray(0, cuts[1]), ...pieces]);
  return decodeText(result) === edited(text, edits) ? result : undefined;
}

/** Counted from the end, where there is no byte order mark. */
function fixedWidthOffset(bytes: Uint8Array, text: string, offset: number, encoding: Encoding): number {
  return bytes.length - encoded(text.slice(offset), encoding).length;
}

/** Invalid bytes decode to text of another length, but the nth ASCII character is always the nth ASCII byte. */
function utf8Offset(bytes: Uint8Array, text: string, offset: number): number {
  let [byte, next] = [hasUtf8Mark(bytes) ? 3 : 0, 0];
  for (let at = 0; at <= offset; at++) {
    if (!(text.charCodeAt(at) < 0x80)) continue;
    while (bytes[byte] >= 0x80) byte++;
    if (at === offset) return byte;
    [byte, next] = [byte + 1, at + 1];
  }
  return byte + Buffer.byteLength(text.slice(next, offset));
}

function encoded(text: string, encoding: Encoding): Uint8Array {
  switch (encoding) {
    case "utf-8":
      return Buffer.from(text);
    case "utf-16le":
      return Buffer.from(text, "utf16le");
    case "utf-16be":
      return Buffer.from(text, "utf16le").swap16();
    case "windows-1252": {
      const characters = new TextDecoder(encoding).decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
      return Uint8Array.from(text, (character) => characters.indexOf(character));
    }
    default: {
      const points = [...text];
      const bytes = Buffer.alloc(4 * points.length);
      points.forEach((point, at) => bytes.writeUInt32LE(point.codePointAt(0)!, 4 * at));
      return encoding === "utf-32le" ? bytes : bytes.swap32();
    }
  }
}
