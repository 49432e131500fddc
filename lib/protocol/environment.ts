// The environment variables that a runner sets for a task.

/** Holds the task config as JSON, or `@` and the path of a file that does. */
export const CONFIG_VARIABLE = "MILLRACE_TASK";

/** Set on a cluster where a WebAssembly memory would reserve 10 GB of address space, and have YARN kill its task. */
export const NO_WEBASSEMBLY_VARIABLE = "MILLRACE_NO_WASM";

/** A file of the user's `-D` settings, for the `hadoop fs` of a task in local mode. On YARN a task has its job.xml. */
export const SETTINGS_VARIABLE = "MILLRACE_HADOOP_SETTINGS";

export const avoidsWebAssembly = Boolean(process.env[NO_WEBASSEMBLY_VARIABLE]);

/** On a cluster: a text that sorts as the task's split stands among all of its step's input. */
export const PLACE_VARIABLE = "MILLRACE_PLACE";

/** Where Hadoop, and the local runner too, tells a mapper of its split. */
export const SPLIT_VARIABLES = { file: "mapreduce_map_input_file", start: "mapreduce_map_input_start" };

/** Those and their like, under their old names too. */
export const SPLIT_VARIABLE = /^(mapreduce_)?map_input_(file|start|length)$/;
