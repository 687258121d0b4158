/** Makes a function that gives what `work` gives, or nothing if that throws `signal`. */
export function unlessThrown(signal: symbol): <Result>(work: () => Result) => Result | undefined {
  return (work) => {
    try {
      return work();
    } catch (thrown) {
      if (thrown !== signal) throw thrown;
      return undefined;
    }
  };
}
