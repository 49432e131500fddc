// Keys compare as text. But a stored decimal or time has no one spelling: the same value is `10.10` in one CSV and `10.1`
// in another. So if either side stores a part of the key as such, both sides spell it in the shortest way.

export const KEY_KINDS = ["text", "number", "time"] as const;
export type KeyKind = (typeof KEY_KINDS)[number];

export function keyKindOf(...stored: (string | undefined)[]): KeyKind {
  if (stored.some((type) => type?.startsWith("time"))) return "time";
  return stored.some((type) => /^(decimal|float|double)/.test(type ?? "")) ? "number" : "text";
}

const withoutZeros = (text: string) => text.replace(/(\.\d*?)0*$/, "$1").replace(/\.$/, "");

function numberKey(text: string): string {
  if (/^-?\d+\.\d*0$/.test(text)) return withoutZeros(text);
  return /^-?\d+(\.\d+)?e[-+]?\d\d?$/i.test(text) ? String(Number(text)) : text;
}

/** As everywhere, a time with no offset is UTC. */
function timeKey(text: string): string {
  const [, day, clock, seconds = ":00", fraction = "", sign, hours, minutes = "00"] =
    /^(?:(\d{4}-\d\d-\d\d)[T ])?(\d\d:\d\d)(:\d\d)?(\.\d+)? ?(?:Z|UTC|([-+])(\d\d):?(\d\d)?)?$/.exec(text) ?? [];
  if (clock === undefined) return text;
  const local = `${day ?? "2000-01-01"}T${clock}${seconds}`;
  const utc = sign === undefined ? local : new Date(`${local}${sign}${hours}:${minutes}`).toJSON()?.slice(0, 19);
  return utc === undefined ? text : utc.slice(day === undefined ? 11 : 0) + withoutZeros(fraction);
}

/** Text has none. */
export const KEY_SPELLINGS: Partial<Record<KeyKind, (text: string) => string>> = { number: numberKey, time: timeKey };
