import { CommanderError } from "commander";
import { complain, EXIT } from "./output";
import { createProgram } from "./program";

// A reader such as `head` may close the pipe early; the exit status still tells what was found.
process.stdout.on("error", (error: NodeJS.ErrnoException) => error.code === "EPIPE" || fail(error));

function fail(error: unknown): never {
  complain(error);
  process.exit(EXIT.failure);
}

// Desktop VS Code runs this under Electron, where commander would take the script's path for the command.
createProgram()
  .parseAsync(process.argv, { from: "node" })
  .catch((error: unknown) => {
    // Commander has already printed the help, the version or its complaint.
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.clean : EXIT.failure;
    else fail(error);
  });
