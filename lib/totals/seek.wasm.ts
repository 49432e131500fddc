import { assemble } from "../values/assemble.ts";

export default await assemble(new URL("seek.wat", import.meta.url));
