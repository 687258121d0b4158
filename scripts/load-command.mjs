#!/usr/bin/env node
// The entry point of the command.
import { loadCached } from "./load-cached.mjs";

loadCached("command.js");
