// What a `SourceModule` is handed, so that the folders below this one can ask for IR.
import type { Lowering } from "../modules/source-module";
import { makeBinding } from "./bindings";
import { makeClass } from "./classes";
import { makeFunction } from "./functions";

export const LOWERING: Lowering = { makeFunction, makeClass, makeBinding };
