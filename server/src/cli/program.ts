// The commands and their flags.
import { Command, InvalidArgumentError, Option } from "commander";
import { version } from "../../../package.json";
import { expectedInstead } from "../host/settings";
import { FAULT_MEANINGS } from "../service/scan/kinds";
import { endAnalysersOnSignal } from "./analyser";
import { CHECK_FORMATS, checkCommand, type CheckFlags } from "./check-command";
import { explainCommand, type ExplainFlags } from "./explain-command";
import { complain } from "./output";
import { REVIEW_FORMATS, reviewCommand, type ReviewFlags } from "./review-command";
import { SCAN_FORMATS, scanCommand, type ScanFlags } from "./scan-command";

const OVERVIEW = `
Start with \`olver scan\`, which needs no annotations.
To prove a bound, write a claim above a function, then run \`olver check\`:

  // @pre x, y in [1, 1000]
  // @rp return <= 2u
  const area = (x: number, y: number) => 0.5 * x * y;

Exit status: 0 clean, 1 findings, 2 wrong call or failure of the tool.`;

const SCAN_KINDS = `
Each finding is a call that you can paste and see go wrong:

${Object.entries(FAULT_MEANINGS)
  .map(([kind, meaning]) => `  ${kind.padEnd(12)}${meaning}`)
  .join("\n")}

To accept one, write \`// olver-ignore KIND -- reason\` above its line.`;

const PATHS = "files or folders (default: the current folder, less what git ignores)";

export function createProgram(): Command {
  const program = new Command("olver")
    .description("Proves bounds on the floating-point error of TypeScript and JavaScript.")
    .version(version, "-v, --version", "print the version")
    .addHelpText("after", OVERVIEW)
    .configureOutput({ outputError: (message) => complain(message.replace(/^error: /, "")) })
    .exitOverride();

  analysing(program.command("scan"))
    .description("find calls that rounding makes go wrong, with no annotations")
    .argument("[paths...]", PATHS)
    .addOption(formatOption(SCAN_FORMATS))
    .option("--minor", "also show small results with few right digits, and ties that fall the other way")
    .addHelpText("after", SCAN_KINDS)
    .action(async (paths: string[], flags: ScanFlags) => exitWith(await scanCommand(paths, flags)));

  analysing(program.command("check"))
    .description("check the annotations in files and folders, and print the bounds")
    .argument("[paths...]", PATHS)
    .addOption(formatOption(CHECK_FORMATS))
    .option("--all", "also analyse functions with no annotation")
    .option("--strict", "warnings, no-underflow and no-overflow fail the run too")
    .option("--no-strict", "undo the project's strict setting")
    .option("-w, --watch", "check again whenever a file changes")
    .addOption(new Option("--fix", "first rewrite formulas, where that proves a failed claim").conflicts("watch"))
    .action(async (paths: string[], flags: CheckFlags) => exitWith(await checkCommand(paths, flags)));

  analysing(program.command("explain"))
    .description("show the derivation of a bound, rule by rule")
    .usage("[options] FILE:LINE[:COLUMN]")
    .argument("[place]", "FILE:LINE for the value that a line computes, FILE:LINE:COLUMN for one expression")
    .option("--html [file]", "write a self-contained page with plots, to the file or to standard output")
    .action(async (place: string | undefined, flags: ExplainFlags) => exitWith(await explainCommand(place, flags)));

  analysing(program.command("review"))
    .description("show what changed in accuracy against a git revision")
    .argument("<base>", "what to compare the working tree with: a revision, or main...HEAD for where it left main")
    .addOption(formatOption(REVIEW_FORMATS))
    .option("--all", "also compare the bounds of functions with no annotation")
    .option("--scan", "also report the faults that the change brings, as olver scan finds them")
    .action(async (base: string, flags: ReviewFlags) => exitWith(await reviewCommand(base, flags)));

  program
    .command("lsp")
    .description("run the language server, for an editor")
    .option("--stdio", "talk over standard input and output (the default)")
    .addOption(new Option("--clientProcessId <pid>").hideHelp())
    .action(async () => (await import("../lsp/server")).startServer());

  return program;
}

function exitWith(status: number): void {
  process.exitCode = status;
}

function formatOption(formats: string[]): Option {
  return new Option("-f, --format <format>", "the form of the report").choices(formats).default(formats[0]);
}

function analysing(command: Command): Command {
  return command
    .hook("preAction", endAnalysersOnSignal)
    .option("--range <lo,hi>", "the range of every input that no @pre covers", parseRange)
    .option("--math-ulps <n>", "one accuracy, in ULPs, for all approximate Math functions", (text) =>
      accepted("mathUlps", parseNumber(text), "1"),
    );
}

function parseRange(text: string): number[] {
  const ends = text.replace(/^\[(.*)\]$/, "$1").split(",");
  return accepted("range", ends.map(parseNumber), "0.5,2");
}

function parseNumber(text: string): number {
  return text.trim() === "" ? NaN : Number(text.replaceAll("−", "-").replaceAll("_", ""));
}

function accepted<T>(setting: "range" | "mathUlps", value: T, example: string): T {
  const expected = expectedInstead(setting, value);
  if (expected) throw new InvalidArgumentError(`It must be ${expected}, such as ${example}.`);
  return value;
}
