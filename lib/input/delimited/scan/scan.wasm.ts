import { assemble } from "../../../values/assemble.ts";

export default await assemble(new URL("scan.wat", import.meta.url));
