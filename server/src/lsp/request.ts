import type { CancellationToken } from "vscode-languageserver";
import type { Outline } from "../frontend/outline";
import type { TypeOutline } from "../frontend/type-outline";
import type { FunctionAnalysis } from "../service/analysis";
import { extentOf, narrowest } from "../service/editor/lookup";
import { touches } from "../text/span";
import type { Abilities } from "./abilities";
import { Places } from "./places";
import type { Round } from "./round";
import type { OpenDocument, Session } from "./session";

/** A request about one version of an open document. */
export class Request {
  readonly round: Round;
  readonly text: string;
  readonly places: Places;

  constructor(
    readonly session: Session,
    readonly document: OpenDocument,
    readonly abilities: Abilities,
    private readonly token: CancellationToken,
  ) {
    this.round = document.round;
    this.text = document.content.getText();
    this.places = new Places(session);
  }

  /** Whether the editor has withdrawn it, or what it asked about has changed. */
  readonly stale = (): boolean => this.round.stale || this.token.isCancellationRequested;

  /** For an answer that may rest on more files than the round's results do, as in a function with no annotation. */
  checkDisk(): void {
    const { session, document } = this;
    if (this.stale()) return;
    for (const path of session.foreground.dependencies(document.path)) document.dependencies.add(path);
    session.checkDisk(document);
  }

  outline(): Outline | undefined {
    return this.session.foreground.syntax(this.document.path);
  }

  /** The alias or field that the comment at `offset` is about. */
  typeAt(offset: number): TypeOutline | undefined {
    return this.session.foreground.typeOutlineAt(this.document.path, offset);
  }

  /** The function at `offset`, by the forward pass alone. */
  quickFunctionAt(offset: number): FunctionAnalysis | undefined {
    return this.session.foreground.functionAt(this.document.path, offset, this.round.quick);
  }

  /** The annotated function around `offset`, once refined. It has no facts. */
  settledFunctionAt(offset: number): FunctionAnalysis | undefined {
    const functions = this.round.settled ? (this.round.shown?.analysis.functions ?? []) : [];
    return narrowest(functions.filter((fn) => touches(extentOf(fn), offset)));
  }
}
