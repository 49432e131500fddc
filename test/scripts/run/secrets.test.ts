import { expect, test } from "vitest";
import { isSecret, secretHider } from "../../../scripts/run/secrets.ts";

test("keys and passwords are hidden, and other settings are not", () => {
  const secret = [
    "fs.s3a.access.key",
    "fs.s3a.bucket.b.secret.key",
    "fs.s3a.session.token",
    "fs.azure.account.key.a.blob.core.windows.net",
    "db.password",
  ];
  const open = [
    "fs.s3a.endpoint",
    "fs.s3a.aws.credentials.provider",
    "stream.num.map.output.key.fields",
    "mapreduce.partition.keycomparator.options",
  ];
  expect([...secret, ...open].filter((name) => isSecret(`${name}=x.key=`))).toEqual(secret);
  expect(secretHider(["fs.s3a.secret.key=a/b+c=", "fs.s3a.endpoint=here"])("a/b+c= is refused here")).toBe(
    "<hidden> is refused here",
  );
});
