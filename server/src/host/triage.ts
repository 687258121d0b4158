// Decides, without parsing, whether a file needs analysis.
import { closeSync, openSync, readSync } from "node:fs";
import { mentionsAnnotation } from "../annotations/mentions";
import type { Host, ReadProblem } from "../frontend/base/host";
import { decodeText } from "../text/decode";
import { CHUNK_BYTES } from "./tuning";

/** Chunks overlap, so that no annotation's tag is cut in two. */
const OVERLAP_BYTES = 256;
/** Three bytes such as `@rp` turn up by chance in a video, so here a tag counts only after the start of a comment. */
const COMMENT_LINE = /(?:\/\/|\/\*| \* )[\t -~]{6,200}/g;

/** A file that is too large or not text is worth a diagnostic only if the user named it or annotated it. */
export function triage(
  host: Host,
  path: string,
  { all, named }: { all: boolean; named: boolean },
): "analyse" | "skip" | ReadProblem {
  const text = host.readFile(path);
  if (text === undefined) return "skip";
  if (typeof text === "string") return all || mentionsAnnotation(text) ? "analyse" : "skip";
  return named || (all && text.code === "limit") || mayBeAnnotated(path) ? text : "skip";
}

function mayBeAnnotated(path: string): boolean {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    for (let position = 0; ; position += CHUNK_BYTES - OVERLAP_BYTES) {
      const length = readSync(descriptor, chunk, 0, CHUNK_BYTES, position);
      const text = decodeText(chunk.subarray(0, length));
      if (mentionsAnnotation(text) && text.match(COMMENT_LINE)?.some(mentionsAnnotation)) return true;
      if (length < CHUNK_BYTES) return false;
    }
  } catch {
    return true;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
