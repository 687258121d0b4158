/** A wrong call, such as a missing path. Its message is one line that names the cause. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}
