// What Olver adds to the Language Server Protocol. The VS Code client imports this file, and nothing else of the server.
import type * as lsp from "vscode-languageserver";

export interface InitializationOptions {
  /** The client has the commands `EXPLAIN_COMMAND` and `REVEAL_COMMAND`. */
  explainView?: boolean;
  /** The client shows the diagnostics at a place in its hover, so the server need not repeat them. */
  diagnosticsInHover?: boolean;
  /** For a client that does not answer `workspace/configuration`. */
  settings?: unknown;
}

/** The client's: opens the Explain view. Its argument is an `ExplainParams`. */
export const EXPLAIN_COMMAND = "olver.explain";
/** The client's: shows a place in the code. Its argument is a `Location`. */
export const REVEAL_COMMAND = "olver.reveal";
/** The server's: claims a function's inferred bound. Its argument is a `TextDocumentPositionParams`. */
export const CLAIM_COMMAND = "olver.claimInferredBound";
/** The server's: a code action, for a client that takes those only as commands. Its argument is an `ApplyParams`. */
export const APPLY_COMMAND = "olver.applyAction";

export interface ApplyParams {
  textDocument: lsp.VersionedTextDocumentIdentifier;
  title: string;
  edit: lsp.WorkspaceEdit;
}

/** Answered with an `ExplainPage`, or `null` where there is no number to explain. */
export const EXPLAIN_REQUEST = "olver/explain";

export interface ExplainParams {
  textDocument: lsp.TextDocumentIdentifier;
  range: lsp.Range;
}

export interface ExplainPage {
  title: string;
  html: string;
}

/** Sent with each set of diagnostics, and when a scan ends. */
export const STATUS_NOTIFICATION = "olver/status";

export interface DocumentStatus {
  uri: string;
  version: number;
  /** Whether refinement is over. Only a scan's findings may still change for this version. */
  settled: boolean;
  /** Whether the scan is over too, or there is to be none. */
  scanned: boolean;
  findings: number;
  claims: number;
  proved: number;
}
