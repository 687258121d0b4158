// `npm run bench` runs every part; `npm run bench -- kernels scaling` runs those named.
import { benchEditor } from "./editor";
import { benchKernels } from "./comparison";
import { benchLimits } from "./limits";
import { benchRepository } from "./repository";
import { benchScaling } from "./scaling";

const PARTS: Record<string, () => void | Promise<void>> = {
  kernels: benchKernels,
  scaling: benchScaling,
  repository: benchRepository,
  editor: benchEditor,
  limits: benchLimits,
};

async function run(asked: string[]): Promise<void> {
  const unknown = asked.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown !== undefined) {
    console.error(`There is no benchmark "${unknown}". Choose from ${Object.keys(PARTS).join(", ")}.`);
    process.exitCode = 2;
    return;
  }
  for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) {
    console.log(`\n## ${name}\n`);
    await PARTS[name]();
  }
}

void run(process.argv.slice(2));
