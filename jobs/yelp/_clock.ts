import { param } from "../../lib/index.ts";

const DAY = 86400;

/** Spells Unix seconds as `YYYY-MM-DD HH:MM:SS` on the clocks of one zone. */
export type Clock = (seconds: number) => string;

const TWO_DIGITS = Array.from({ length: 60 }, (_, value) => String(value).padStart(2, "0"));

function clockOf(timeZone: string): Clock {
  const offsetAt = timeZone === "UTC" ? () => 0 : offsetsOf(timeZone);
  const dateOf = remembered((day) => new Date(day * DAY * 1000).toISOString().slice(0, 10));
  return (seconds) => {
    const local = seconds + offsetAt(seconds);
    const day = Math.floor(local / DAY);
    const time = local - day * DAY;
    return `${dateOf(day)} ${TWO_DIGITS[(time / 3600) | 0]}:${TWO_DIGITS[((time / 60) | 0) % 60]}:${TWO_DIGITS[time % 60]}`;
  };
}

/** Asking Intl is slow, so it is asked once a day, and for each moment only on a day when the clocks change. */
function offsetsOf(timeZone: string): (seconds: number) => number {
  const format = zoneFormat(timeZone);
  const ask = (seconds: number) => {
    const [, sign, hours = 0, minutes = 0, rest = 0] =
      /GMT([-+−])(\d+):(\d+):?(\d+)?/.exec(format.format(seconds * 1000)) ?? [];
    return (sign === "+" ? 1 : -1) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(rest));
  };
  const atMidnight = remembered((day) => ask(day * DAY));
  return (seconds) => {
    const day = Math.floor(seconds / DAY);
    return atMidnight(day) === atMidnight(day + 1) ? atMidnight(day) : ask(seconds);
  };
}

function zoneFormat(timeZone: string): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  } catch {
    throw new Error("expected an IANA time zone, such as UTC or Europe/Oslo");
  }
}

function remembered<T>(compute: (day: number) => T): (day: number) => T {
  const known = new Map<number, T>();
  return (day) => {
    const value = known.get(day) ?? compute(day);
    if (known.size < 100_000) known.set(day, value);
    return value;
  };
}

export const timezone = param.custom(
  { about: "the IANA zone that times are given in", default: "UTC", placeholder: "ZONE" },
  clockOf,
);
