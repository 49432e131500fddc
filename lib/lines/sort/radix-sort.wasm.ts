import { assemble } from "../../values/assemble.ts";

export default await assemble(new URL("radix-sort.wat", import.meta.url));
