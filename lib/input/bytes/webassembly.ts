/** Set where a WebAssembly memory would reserve 10 GB of address space, and have YARN kill its task. */
export const NO_WEBASSEMBLY_VARIABLE = "MILLRACE_NO_WASM";

export const avoidsWebAssembly = Boolean(process.env[NO_WEBASSEMBLY_VARIABLE]);
