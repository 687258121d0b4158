import { type ClientCapabilities, MarkupKind } from "vscode-languageserver";
import type { InitializationOptions } from "./protocol";

/** What the editor can do beyond the basics. As the protocol has it, what it does not declare it cannot do. */
export interface Abilities {
  explainView: boolean;
  diagnosticsInHover: boolean;
  hoverFormat: MarkupKind;
  completionFormat: MarkupKind;
  snippetCompletions: boolean;
  /** Whether a completion may have a description beside its label. */
  labelDetails: boolean;
  /** Whether a code action may hold its edit. If not, it must be a command. */
  literalActions: boolean;
  preferredActions: boolean;
  /** Whether the server may ask it to apply an edit, as a command must. */
  applyEdit: boolean;
  snippetEdits: boolean;
  versionedEdits: boolean;
  relatedInformation: boolean;
  codeLinks: boolean;
  refreshHints: boolean;
  refreshLenses: boolean;
}

export function abilitiesOf(capabilities: ClientCapabilities, options: InitializationOptions): Abilities {
  const { workspace, textDocument } = capabilities;
  const { hover, completion, codeAction, publishDiagnostics } = textDocument ?? {};
  return {
    explainView: options.explainView === true,
    diagnosticsInHover: options.diagnosticsInHover === true,
    hoverFormat: preferred(hover?.contentFormat),
    completionFormat: preferred(completion?.completionItem?.documentationFormat),
    snippetCompletions: completion?.completionItem?.snippetSupport === true,
    labelDetails: completion?.completionItem?.labelDetailsSupport === true,
    literalActions: Boolean(codeAction?.codeActionLiteralSupport),
    preferredActions: codeAction?.isPreferredSupport === true,
    applyEdit: workspace?.applyEdit === true,
    snippetEdits: workspace?.workspaceEdit?.snippetEditSupport === true,
    versionedEdits: workspace?.workspaceEdit?.documentChanges === true,
    relatedInformation: publishDiagnostics?.relatedInformation === true,
    codeLinks: publishDiagnostics?.codeDescriptionSupport === true,
    refreshHints: workspace?.inlayHint?.refreshSupport === true,
    refreshLenses: workspace?.codeLens?.refreshSupport === true,
  };
}

/** The editor lists formats in its order of preference. */
function preferred(formats: unknown): MarkupKind {
  return (Array.isArray(formats) && formats.find(MarkupKind.is)) || MarkupKind.PlainText;
}
