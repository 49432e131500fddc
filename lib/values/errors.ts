/** A failure whose message names the cause and the remedy, so it is shown without a stack trace. Exit code 1. */
export class JobError extends Error {
  override name = "JobError";
}

/** A wrong call: an unknown flag, a value out of range, a missing file. Exit code 2. */
export class UsageError extends JobError {
  override name = "UsageError";
}

/** A file cannot be read in the format that it was taken to have. The message then points to `millrace inspect`. */
export class FormatError extends JobError {}

/** Throw one from a column's `parse` or from a mapper to have the row skipped, counted and reported. */
export class BadRow extends Error {
  override name = "BadRow";

  constructor(
    reason: string,
    readonly column = "",
    readonly value = "",
  ) {
    super(reason);
  }
}

/** The `code` of a system error, such as ENOENT. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Goes by name, because a user's job is bundled with its own copy of these classes. */
export function isExplained(error: unknown): error is JobError {
  return error instanceof Error && (error.name === "JobError" || error.name === "UsageError");
}

const SYSTEM_FAULTS: Record<string, string> = {
  ENOSPC: "the disk is full. Free some space, or name another disk with --tmp-dir",
  EDQUOT: "the disk quota is used up. Free some space, or name another disk with --tmp-dir",
  EFBIG: "a file reached the size limit. Raise `ulimit -f`",
  ENOENT: "no such file or folder. Check the path",
  ENOTDIR: "a part of the path is not a folder. Check the path",
  EISDIR: "it is a folder. Name a file",
  EACCES: "permission denied. Check the permissions",
  EPERM: "the system does not permit it. Check the permissions",
  EMFILE: "too many files are open. Raise `ulimit -n`",
  ENFILE: "the system has too many files open. Close other programs",
  ENAMETOOLONG: "the name is too long. Shorten it",
  ELOOP: "its links lead in a circle. Mend the links",
  E2BIG: "a command line is too long. Use fewer or shorter column names",
  ENOMEM: "the system is out of memory. Close other programs",
  EIO: "the device reported an error. Check the disk",
  EROFS: "the file system is read-only. Choose another place",
};

/** Plain words for an error of the operating system; undefined for any other error. */
export function explainSystemError(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  const fault = SYSTEM_FAULTS[errorCode(error) ?? ""];
  const call = "syscall" in error ? String(error.syscall) : undefined;
  if (fault === undefined) return call && `${error.message}.`;
  return "path" in error ? `${error.path}: ${fault}.` : `Cannot ${call?.split(" ")[0] ?? "write"}: ${fault}.`;
}
