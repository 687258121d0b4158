// Which members of classes a piece of work looks up, so that a kept result can depend on those alone.
// There is one record for all files, as a function in one may call the methods of a class in another.

let record: Set<string> | undefined;

export function noteMemberRead(name: string): void {
  record?.add(name);
}

/** Runs `work`, and gives the names that it looked up. They count for the work around it too. */
export function withMembersRead<Result>(work: () => Result): [Result, ReadonlySet<string>] {
  const [outer, own] = [record, new Set<string>()];
  record = own;
  try {
    return [work(), own];
  } finally {
    record = outer;
    own.forEach(noteMemberRead);
  }
}
