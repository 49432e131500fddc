import { existsSync, lstatSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { parseJsonObject } from "../../../lib/input/json/objects.ts";
import { UsageError } from "../../../lib/values/errors.ts";
import { writeStdout } from "../../system/stdout.ts";
import { newCommand } from "../arguments/flags.ts";
import { newJobFiles, TSCONFIG } from "./template.ts";

const CHECKING_TYPES = "\nTo check its types:\n  npm install --save-dev typescript @types/node && npx tsc\n";

export async function newJobCommand(args: string[]): Promise<void> {
  const command = newCommand("millrace new")
    .description("Writes a working pipeline in this folder, with a sample and a golden case.")
    .argument("<NAME>", "such as words, or logs/errors")
    .option("--steps", "write it as a mapper and a reducer, in one file")
    .option("--scripts", "put the mapper and the reducer in files of their own");
  const [name] = command.parse(args, { from: "user" }).args;
  if (!/^[a-z\d][\w-]*(\/[a-z\d][\w-]*)*$/i.test(name)) {
    throw new UsageError(`"${name}" cannot name a job. Use letters, digits, - and _, with / for a family.`);
  }
  const { steps, scripts } = command.opts();
  if (steps && scripts) throw new UsageError("--steps and --scripts are two ways to write the job. Choose one.");
  const files = Object.entries({
    ...newJobFiles(name, scripts ? "scripts" : steps ? "steps" : "pipeline"),
    ...(!isTaken("tsconfig.json") && { "tsconfig.json": TSCONFIG }),
  });
  const [existing] = files.find(([path]) => isTaken(path)) ?? [];
  if (existing) throw new UsageError(`${existing} already exists. Choose another name.`);
  for (const [path, text] of files) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { flag: "wx", mode: text.startsWith("#!") ? 0o755 : 0o644 });
  }
  const lines = [...files.map(([path]) => `wrote ${path}`), ...declareModules()];
  await writeStdout(`${lines.join("\n")}\n\nNext:\n  npx millrace run ${name}\n  npx millrace test\n${CHECKING_TYPES}`);
}

/** A link that leads nowhere takes its name too. */
function isTaken(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

/** The runner needs nothing here, but tsx and editors take `await` at the top level only in an ES module. */
function declareModules(): string[] {
  const manifest = existsSync("package.json") ? parseJsonObject(readFileSync("package.json", "utf8")) : {};
  if (manifest === undefined || manifest.type === "module") return [];
  const holdsOnlyDependencies = Object.keys(manifest).every((key) => /^(dev)?dependencies$|^allowScripts$/i.test(key));
  if (!holdsOnlyDependencies)
    return ['To run a script by itself, outside the runner, set "type": "module" in package.json.'];
  writeFileSync("package.json", `${JSON.stringify({ type: "module", ...manifest }, null, 2)}\n`);
  return ['set "type": "module" in package.json'];
}
