// The entry point of an analyser process.
import { loadCached } from "./load-cached.mjs";

loadCached("analysis.js");
