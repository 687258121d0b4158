// What an analyser process does. Only here is ts-morph loaded.
import type { Host } from "../frontend/base/host";
import { tuneForSurvey } from "../host/engine";
import { nodeHost } from "../host/node-host";
import { type Observation, observedHost } from "../host/observations";
import { RevisionHost } from "../host/revision-host";
import { Workspace } from "../service/workspace";
import type { Answers, Reply, Request } from "./analyser-protocol";

let workspace: Workspace | undefined;
const observations: Observation[] = [];

function hostFor({ revision, observe }: Request): Host {
  if (revision) return new RevisionHost(revision);
  return observe ? observedHost((observation) => observations.push(observation)) : nodeHost;
}

function answer(request: Request, workspace: Workspace): Answers[keyof Answers] {
  for (const path of request.changed) workspace.fileChanged(path);
  if (request.kind === "fix") return workspace.fix(request);
  const { path } = request;
  if (request.kind === "explain") return { explanation: workspace.explain(path, request.at, request.options) };
  if (request.kind === "scan")
    return { scan: workspace.scan(path, request.options), dependencies: workspace.dependencies(path) };
  return { analysis: workspace.analyse(path, request.options), dependencies: workspace.dependencies(path) };
}

function textsMentioned(data: object, workspace: Workspace): Map<string, string> {
  const files = new Set<string>();
  const pending = new Set<object>([data]);
  for (const item of pending) {
    if ("file" in item && typeof item.file === "string") files.add(item.file);
    else {
      // A witness holds the user's own data, in which `file` means something else.
      for (const [name, value] of Object.entries(item)) {
        if (name !== "witness" && typeof value === "object" && value) pending.add(value);
      }
    }
  }
  return new Map([...files].map((file) => [file, workspace.text(file) ?? ""]));
}

function reply(request: Request): Reply {
  try {
    if (!workspace && request.kind === "analyse" && request.options.all) tuneForSurvey();
    workspace ??= new Workspace(hostFor(request));
    const data = answer(request, workspace);
    return { answer: { ...data, texts: textsMentioned(data, workspace) } };
  } catch (error) {
    return { failure: error instanceof Error ? error.message : String(error) };
  }
}

process.on("message", (request: Request) =>
  process.send?.({ ...reply(request), observations: observations.splice(0) }),
);
process.on("disconnect", () => process.exit());
