/** Relative or absolute precision. In a file of its own, so that the public types mention it and no more of the IR. */
export type Measure = "rp" | "ap";

export type ClaimKind = Measure | "backward" | "decimal";
