import { JobError } from "../../../lib/values/errors.ts";
import { shellWord } from "../../system/shell.ts";
import { writeStdout } from "../../system/stdout.ts";
import { newCommand } from "../arguments/flags.ts";
import { runningDaemons, startDaemons, stopDaemons } from "./daemons.ts";
import { clusterHome, environment, install } from "./install.ts";
import { NAME_NODE_PORT } from "./settings.ts";

export async function clusterCommand(args: string[]): Promise<void> {
  const home = clusterHome();
  const command = newCommand("millrace cluster").description(
    `Real Apache Hadoop on this machine, kept in ${home}. Needs Java 17 and Maven.`,
  );
  command
    .command("start")
    .description("start HDFS and YARN, which ask nobody for a password")
    .action(async () => {
      await install(home);
      await startDaemons(home);
      process.stderr.write(
        `HDFS is at hdfs://127.0.0.1:${NAME_NODE_PORT}. To use it: eval "$(millrace cluster env)"\n`,
      );
    });
  command
    .command("stop")
    .description("stop them; the files in HDFS are kept")
    .action(() => stopDaemons(home));
  command
    .command("status")
    .description("list the daemons that run, with their process ids")
    .action(async () => {
      const running = await runningDaemons(home);
      if (running.length === 0) throw new JobError("The cluster is not running. `millrace cluster start` starts it.");
      await writeStdout(`${running.join("\n")}\n`);
    });
  command
    .command("env")
    .description('print the shell lines that select it: eval "$(millrace cluster env)"')
    .option("--local", "select Hadoop's local mode, which needs no daemons")
    .action(async ({ local }: { local?: boolean }) => {
      await install(home);
      const exports = Object.entries(environment(home, local ? "local" : "yarn")).map(
        ([name, value]) => `export ${name}=${shellWord(value)}\n`,
      );
      await writeStdout(`${exports.join("")}export PATH="$HADOOP_HOME/bin:$PATH"\n`);
    });
  await command.parseAsync(args, { from: "user" });
}
