import { ERRORS } from "./abi.js";

export type ErrorCode = (typeof ERRORS)[number];

/** A call failed. The message names the cause, and the library is still usable. */
export class SeamlightError extends Error {
  override readonly name = "SeamlightError";

  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }
}

export function fromStatus(status: number, message: string): SeamlightError {
  return new SeamlightError(ERRORS[status - 1] ?? "internal", message);
}

export function invalid(name: string, value: unknown, expected: string): SeamlightError {
  return new SeamlightError("invalid-argument", `${name} is ${spelled(value)}; expected ${expected}`);
}

function spelled(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (Array.isArray(value) && value.length <= 8) return `[${value.map(spelled).join(", ")}]`;
  if (typeof value === "object" && value !== null) return `of type ${value.constructor?.name ?? "Object"}`;
  return String(value);
}

/** WebAssembly would round or wrap any other value without a word. */
export function integer(name: string, value: unknown, least: number, most: number): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return value;
  throw invalid(name, value, `a whole number from ${least} to ${most}`);
}

export function numbers(name: string, values: ArrayLike<number>, count: number): number[] {
  const list = Array.from(values ?? []);
  if (list.length === count && list.every(Number.isFinite)) return list;
  throw invalid(name, values, `${count} numbers`);
}

/** The C constant of a name. */
export function constant<Name extends string>(name: string, value: Name, names: readonly Name[]): number {
  if (!names.includes(value)) throw invalid(name, value, `one of ${names.join(", ")}`);
  return names.indexOf(value);
}
