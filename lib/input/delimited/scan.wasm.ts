import { assemble } from "../../values/assemble.ts";

export default () => assemble(new URL("scan.wat", import.meta.url));
