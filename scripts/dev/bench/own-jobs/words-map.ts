import { emitter, mapLines, script } from "../../../../lib/index.ts";
import { channel } from "./words.ts";

script("Reads text. Emits each word with its uses.");
const usesOf = emitter(channel);

await mapLines((line) => {
  for (const word of line.split(" ")) usesOf(word).uses.add();
});
