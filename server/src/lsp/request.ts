import type { CancellationToken } from "vscode-languageserver";
import type { Outline } from "../frontend/outline";
import type { FunctionAnalysis } from "../service/analysis";
import { extentOf, narrowest, touches } from "../service/editor/lookup";
import type { Round } from "./round";
import type { OpenDocument, Session } from "./session";

/** What the editor can do beyond the basics. */
export interface Abilities {
  explainView: boolean;
  snippetCompletions: boolean;
  snippetEdits: boolean;
  versionedEdits: boolean;
}

/** A request about one version of an open document. */
export class Request {
  readonly round: Round;
  readonly text: string;

  constructor(
    readonly session: Session,
    readonly document: OpenDocument,
    readonly abilities: Abilities,
    private readonly token: CancellationToken,
  ) {
    this.round = document.round;
    this.text = document.content.getText();
  }

  /** Whether the editor has withdrawn it, or what it asked about has changed. */
  readonly stale = (): boolean => this.round.stale || this.token.isCancellationRequested;

  outline(): Outline | undefined {
    return this.session.foreground.workspace.syntax(this.document.path);
  }

  /** The function at `offset`, by the forward pass alone. */
  quickFunctionAt(offset: number): FunctionAnalysis | undefined {
    return this.session.foreground.functionAt(this.document.path, offset, this.round.quick);
  }

  /** The annotated function around `offset`, once refined. It has no facts. */
  settledFunctionAt(offset: number): FunctionAnalysis | undefined {
    const functions = this.round.settled ? (this.round.shown?.analysis.functions ?? []) : [];
    return narrowest(
      functions.filter((fn) => touches(extentOf(fn), { start: offset, end: offset })),
      (fn) => fn.span,
    );
  }
}
