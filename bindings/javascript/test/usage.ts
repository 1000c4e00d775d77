// Only compiled, against the installed package's types.
import { load, type Pixels, type Plan, SeamlightError } from "seamlight";

const seamlight = await load(new URL("https://example.com/seamlight.wasm"));
const photo = new ImageData(4, 4);

export const small: ImageData = seamlight.downscale(photo, { width: 2, sharpness: 1 });
export const plan: Plan = seamlight.planRetarget([photo], { width: 2, subjects: [new DOMRect(), [0, 0, 1, 1]] });
export const depth: Pixels<Float32Array> = plan.apply({ width: 4, height: 4, data: new Float32Array(16) });
export const labels: ImageData = plan.scaled(photo, { width: 3, height: 3 }).apply(photo, { filter: "nearest" });
export const tile: ImageData = plan.resizer(photo, { offset: [1, 1] }).renderTile([0, 0, 1, 1], photo);
export const isGone: boolean = plan.mapPoints([new DOMPoint(), [1, 1]]).some((point) => point.removed);
export const carved: ImageData = seamlight.seamOrder(photo, { count: 2, protect: photo }).apply(photo, 3);
export const isMemory = (error: unknown) => error instanceof SeamlightError && error.code === "out-of-memory";

// @ts-expect-error There is no such filter.
seamlight.resize(photo, { width: 2, filter: "best" });
// @ts-expect-error Erasing needs a mask.
seamlight.erase(photo, {});
