// The package's copy of the C API's constants and structs agrees with the header.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import * as abi from "./node_modules/seamlight/dist/abi.js";

const header = readFileSync(process.env.SEAMLIGHT_HEADER, "utf8").replace(/\/\*[^]*?\*\//g, "");
const TYPES = { int32_t: "i32", uint64_t: "u64", float: "f32", double: "f64" };

test("constants", () => {
  const groups = {
    LAYOUT: abi.LAYOUTS,
    SAMPLE: abi.SAMPLES,
    ALPHA: abi.ALPHAS,
    TRANSFER: abi.TRANSFERS,
    FILTER: abi.FILTERS,
    ENERGY: abi.ENERGIES,
    DENOISE: abi.DENOISERS,
    ORDER: abi.ORDERS,
    DIRECTION: abi.DIRECTIONS,
    AXIS: abi.AXES,
    METHOD: abi.METHODS,
    SCALER: abi.SCALERS,
  };
  for (const [group, names] of Object.entries(groups)) {
    for (const [value, name] of names.entries()) {
      const line = `#define SEAMLIGHT_${group}_${name.toUpperCase().replaceAll("-", "_").replace(".", "")} ${value}\n`;
      assert.ok(header.includes(line), line);
    }
  }
});

test("structs", () => {
  for (const [name, { fields }] of Object.entries(abi.STRUCTS)) {
    const [, body] = header.match(new RegExp(`typedef struct seamlight_${name} {([^}]*)}`));
    const declared = [...body.matchAll(/(\w+) (\*?)(\w+)(?:\[(\d+)\])?;/g)].flatMap(([, type, star, field, count]) => {
      const names = count ? Array.from({ length: count }, (_, index) => `${field}[${index}]`) : [field];
      return names.map((each) => `${(!star && TYPES[type]) || "u32"} ${each}`);
    });
    const ours = Object.entries(fields).map(([field, { type }]) => `${type} ${field}`);
    assert.deepEqual(ours, declared.slice(1, ours.length + 1), name);
  }
});
