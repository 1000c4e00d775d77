// The generated constants and structs agree with the header, as a C compiler reads it.
import { execFileSync } from "node:child_process";
import { test } from "node:test";

import * as abi from "./node_modules/seamlight/dist/abi.js";

// 32-bit x86 with aligned doubles lays structs out as WebAssembly does.
const FLAGS = ["-m32", "-malign-double", "-ffreestanding", "-fsyntax-only", "-Wno-multichar"];
const C_TYPES = { i32: "int32_t", u64: "uint64_t", f32: "float", f64: "double" };

function compile(claims) {
  const input = claims.map((claim) => `_Static_assert(${claim}, "");\n`).join("");
  execFileSync("cc", [...FLAGS, "-include", process.env.SEAMLIGHT_HEADER, "-xc", "-"], { input });
}

test("constants", () => {
  const numbers = Object.entries(abi).filter(([, value]) => typeof value === "number");
  compile(numbers.map(([name, value]) => `SEAMLIGHT_${name} == ${value}`));
});

test("whole structs", () => {
  const kinds = Object.entries(C_TYPES).map(([name, type]) => `${type}: '${name}'`);
  const claims = Object.entries(abi.STRUCTS).flatMap(([name, { size, fields }]) => [
    `sizeof(seamlight_${name}) == ${size}`,
    ...Object.entries(fields).flatMap(([field, { type, offset }]) => [
      `offsetof(seamlight_${name}, ${field}) == ${offset}`,
      `_Generic(((seamlight_${name} *)0)->${field}, ${kinds}, default: 'u32') == '${type}'`,
    ]),
  ]);
  compile(claims);
});
