import { print, reduce, script } from "../../../../lib/index.ts";
import { channel } from "./words.ts";

script("Reads uses by word. Prints them.");

await reduce(channel, ([word], { uses }) => print(word, uses.value));
