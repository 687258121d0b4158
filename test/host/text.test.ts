import fc from "fast-check";
import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { decodeText, looksBinary } from "../../server/src/text/decode";
import { Lines } from "../../server/src/text/lines";

test("positions agree with those of the Language Server Protocol", () => {
  const pieces = fc.array(fc.constantFrom("a", "😀", "\t", "\n", "\r", "\r\n", "\u2028"));
  const agree = (parts: string[]) => {
    const text = parts.join("");
    const lines = new Lines(text);
    const document = TextDocument.create("", "", 0, text);
    for (let offset = 0; offset <= text.length; offset++) {
      if (text[offset - 1] === "\r" && text[offset] === "\n") continue;
      const { line, character } = document.positionAt(offset);
      expect(lines.positionAt(offset)).toEqual({ line: line + 1, column: character + 1 });
      expect(lines.offsetAt(lines.positionAt(offset))).toBe(offset);
    }
    expect(Array.from({ length: lines.count }, (_, index) => lines.lineText(index + 1))).toEqual(
      text.split(/\r\n|\r|\n/),
    );
  };
  fc.assert(fc.property(pieces, agree), { seed: 1 });
});

test("text survives each Unicode encoding", () => {
  const survives = (comment: string) => {
    const text = `// ${comment}\n${"let x = 1;\n".repeat(10)}`;
    for (const mark of ["", "\ufeff"]) {
      const wide = () => Buffer.from(mark + text, "utf16le");
      for (const bytes of [Buffer.from(mark + text), wide(), wide().swap16()]) expect(decodeText(bytes)).toBe(text);
    }
    const utf32 = () => Buffer.from(Uint32Array.from(`\ufeff${text}`, (character) => character.codePointAt(0)).buffer);
    for (const bytes of [utf32(), utf32().swap32()]) expect(decodeText(bytes)).toBe(text);
  };
  fc.assert(fc.property(fc.string({ unit: "grapheme" }), survives), { seed: 1 });
});

test("a stray legacy byte does not spoil the rest of a UTF-8 file", () => {
  expect(decodeText(Buffer.from("// café", "latin1"))).toBe("// café");
  expect(decodeText(Buffer.concat([Buffer.from("// @rp x ≤ u "), Buffer.of(0xe9)]))).toBe("// @rp x ≤ u \ufffd");
});

test("a NUL in a string is text; random bytes are not", () => {
  expect(looksBinary('const separator = "\0";')).toBe(false);
  const [bytes] = fc.sample(fc.noBias(fc.uint8Array({ minLength: 4096, maxLength: 4096 })), { seed: 1, numRuns: 1 });
  expect(looksBinary(decodeText(bytes))).toBe(true);
});
