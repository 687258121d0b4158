// Finds the shape of an untyped function's inputs by calling it with objects that note what is asked of them.
import type { Anything } from "../../test/property/oracle/machine";
import { callWith } from "../../test/property/sampling/sample";
import { ComputedMachine } from "../../test/property/oracle/computed-machine";
import { JAVASCRIPT } from "../../test/property/oracle/formats";
import { NUMBER, type Shape } from "../../test/property/sampling/shape";
import type { Subject } from "../../test/property/sampling/subject";

class Use {
  readonly parts = new Map<string, Use>();
  isNumber = false;
  /** Its length is read, so any length will do. */
  isList = false;

  constructor(private readonly prototype: object = Array.prototype) {}

  private part(key: string): Use {
    if (!this.parts.has(key)) this.parts.set(key, new Use());
    return this.parts.get(key)!;
  }

  probe(): unknown {
    if (this.isNumber) return 0.75 + Math.sin(Use.drawn++) / 4;
    return new Proxy([], {
      has: () => true,
      set: (_, key) => (typeof key === "string" && key !== "length" && this.part(key), true),
      get: (_, key, self) => {
        if (key === Symbol.toPrimitive) return () => ((this.isNumber = true), 1);
        if (key === "length" && this.prototype === Array.prototype) return ((this.isList = true), 3);
        return typeof key === "symbol" || key in this.prototype
          ? Reflect.get(this.prototype, key, self)
          : this.part(key).probe();
      },
    });
  }

  private static drawn = 0;

  shape(): Shape {
    const keys = [...this.parts.keys()];
    const indices = keys.filter((key) => /^\d+$/.test(key)).map(Number);
    if (this.isList || indices.length > 0) {
      const shapes = indices.map((index) => this.part(String(index)).shape());
      const element = shapes.find(({ kind }) => kind !== "number") ?? NUMBER;
      return { kind: "array", element, length: this.isList ? undefined : Math.min(Math.max(...indices) + 1, 32) };
    }
    if (keys.length === 0 || this.isNumber) return NUMBER;
    return { kind: "object", fields: Object.fromEntries(keys.map((key) => [key, this.part(key).shape()])) };
  }
}

/** The subject with the shapes that its code asks for, and every number in `range`. */
export function probed(subject: Subject, [lo, hi]: number[]): Subject {
  const machine = new ComputedMachine(JAVASCRIPT);
  machine.start(1e6);
  const module = subject.program.load(subject.path, machine);
  const classOf = ({ shape }: Subject["parameters"][0]) => (shape.kind === "object" ? shape.className : undefined);
  const uses = subject.parameters.map(
    (parameter) => new Use(classOf(parameter) && subject.findClass(module, classOf(parameter)!).prototype),
  );
  for (let round = 0; round < 4; round++) {
    const inputs: Anything = Object.fromEntries(
      subject.parameters.map(({ name }, index) => [name.replace("...", ""), uses[index].probe()]),
    );
    machine.start(3000);
    try {
      callWith(subject, subject.find(module), inputs);
    } catch {
      // What was learnt before it threw still counts.
    }
  }
  const parameters = subject.parameters.map((parameter, index) => {
    const [shape, className] = [uses[index].shape(), classOf(parameter)];
    const fields = shape.kind === "object" ? shape.fields : {};
    return { name: parameter.name, shape: className ? { kind: "object" as const, fields, className } : shape };
  });
  const conditions = parameters.flatMap(({ name }) => [
    { left: name.replace("...", ""), comparator: ">=" as const, right: String(lo) },
    { left: name.replace("...", ""), comparator: "<=" as const, right: String(hi) },
  ]);
  return {
    ...subject,
    parameters,
    shared: true,
    contract: { ...subject.contract, conditions },
    findConditions: () => [],
  };
}
