// The first sentence of a message says what is wrong. Examples and advice, which vary with the place, follow it.

export function firstSentence(message: string): string {
  return /^.*?\.(?= [A-Z]|$)/.exec(message)?.[0] ?? message;
}

export function isToldIn({ message }: { message: string }, others: readonly { message: string }[]): boolean {
  const finding = firstSentence(message);
  return others.some((other) => other.message.includes(finding));
}

export function joinSentences(sentences: readonly (string | false | undefined)[]): string {
  return sentences.filter(Boolean).join(" ");
}

export function listed(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : items[0];
}
