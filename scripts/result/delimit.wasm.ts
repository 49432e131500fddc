import { assemble } from "../../lib/values/assemble.ts";

export default () => assemble(new URL("delimit.wat", import.meta.url));
