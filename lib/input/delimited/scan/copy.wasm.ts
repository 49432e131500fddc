import { assemble } from "../../../values/assemble.ts";

export default await assemble(new URL("copy.wat", import.meta.url));
