// Keys and passwords among the `-D` settings. Hadoop and its connectors may quote one in an error.

const SECRET =
  /^[^=]*(secret|passw(or)?d|token|credential(?!s?\.provider)|[._]key(?![^=]*(field|comparator|class|partition))|[._]sas[._=])[^=]*=/i;

export function isSecret(setting: string): boolean {
  return SECRET.test(setting);
}

/** Gives a function that hides their values in a message. */
export function secretHider(settings: readonly string[]): (message: string) => string {
  const values = settings.filter(isSecret).map((setting) => setting.slice(setting.indexOf("=") + 1));
  // A short value would be found everywhere, and is no secret.
  const secrets = values.filter(({ length }) => length >= 4).sort((a, b) => b.length - a.length);
  return (message) => secrets.reduce((text, secret) => text.replaceAll(secret, "<hidden>"), message);
}
