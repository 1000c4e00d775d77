// Builds dist/: the WebAssembly module, the JavaScript with its types, and the page as one file.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

import { buildSync } from "esbuild";

const TARGET = "wasm32-unknown-unknown";
const OWN_LICENCES = ["LICENSE-APACHE", "LICENSE-MIT"];
const CRATE_LICENCES = "THIRD-PARTY-LICENSES.txt";

function buildModule() {
  const folder = resolve(process.env.CARGO_TARGET_DIR ?? "../../target/wasm");
  const where = ["--manifest-path", "wasm/Cargo.toml", "--target", TARGET, "--target-dir", folder];
  execFileSync("cargo", ["build", "--quiet", "--release", "--locked", ...where], {
    stdio: "inherit",
    env: { ...process.env, RUSTFLAGS: "-C target-feature=+simd128" },
  });
  copyFileSync(join(folder, TARGET, "release/seamlight_wasm.wasm"), "dist/seamlight.wasm");
}

/**
 * @param {string} entry
 * @param {Record<string, string>} texts Global constants, to be replaced by these strings.
 */
function bundle(entry, texts) {
  const { outputFiles } = buildSync({
    entryPoints: [entry],
    bundle: true,
    write: false,
    // package.json promises no side effects, which holds for the library and not for the page's modules.
    ignoreAnnotations: true,
    target: "es2022",
    external: ["node:*"],
    define: Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, JSON.stringify(text)])),
    // The page hands the module to load(), which then has no use for its own address.
    logOverride: { "empty-import-meta": "silent" },
  });
  return outputFiles.map((file) => file.text).join("");
}

function writeLicences() {
  for (const name of OWN_LICENCES) copyFileSync(join("../..", name), join("dist", name));
  const notices = execFileSync("python3", ["packaging/notices.py", "--no-default-features"], { cwd: "../.." });
  writeFileSync(join("dist", CRATE_LICENCES), notices);
}

/** One file needs no server, and lets the page's security policy forbid every request. */
function buildPage() {
  const licences = ["LICENSE-MIT", CRATE_LICENCES].map((name) => readFileSync(join("dist", name), "utf8")).join("\n");
  const worker = bundle("page/worker/main.ts", { MODULE_BASE64: readFileSync("dist/seamlight.wasm", "base64") });
  const script = bundle("page/main.ts", { WORKER_SOURCE: worker });
  const page = readFileSync("page/index.html", "utf8")
    .replace("@SCRIPT_HASH@", createHash("sha256").update(script).digest("base64"))
    .replace("@LICENCES@", () => licences.replaceAll("&", "&amp;").replaceAll("<", "&lt;"))
    .replace("/* style.css */", () => readFileSync("page/style.css", "utf8"))
    .replace("/* main.ts */", () => script);
  writeFileSync("dist/seamlight.html", page);
}

process.chdir(dirname(fileURLToPath(import.meta.url)));
rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
buildModule();
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
writeLicences();
buildPage();
