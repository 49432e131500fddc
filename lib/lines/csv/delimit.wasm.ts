import { assemble } from "../../values/assemble.ts";

export default await assemble(new URL("delimit.wat", import.meta.url));
