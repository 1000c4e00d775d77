// Small helpers for the page's elements.

export function element<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return found;
}

export function radios(name: string): HTMLInputElement[] {
  return [...document.querySelectorAll<HTMLInputElement>(`input[name="${name}"]`)];
}

/** The value of the checked one among the radio buttons of this name. */
export function chosen(name: string): string | undefined {
  return radios(name).find((radio) => radio.checked)?.value;
}

export function show(canvas: HTMLCanvasElement, image: ImageData): void {
  canvas.width = image.width;
  canvas.height = image.height;
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}

/** Follows the pointer that went down in `start`, until it is lifted or the browser takes it for a gesture. */
export function follow(
  start: PointerEvent,
  move: (event: PointerEvent) => void,
  end?: (wasLifted: boolean) => void,
): void {
  const target = start.currentTarget as HTMLElement;
  const ended = new AbortController();
  const listen = (type: "pointermove" | "pointerup" | "lostpointercapture", handle: typeof move): void =>
    target.addEventListener(type, (event) => event.pointerId === start.pointerId && handle(event), ended);
  const finish = (wasLifted: boolean): void => {
    ended.abort();
    end?.(wasLifted);
  };
  target.setPointerCapture(start.pointerId);
  listen("pointermove", move);
  listen("pointerup", () => finish(true));
  listen("lostpointercapture", () => finish(false));
  // A second finger makes it a pinch.
  addEventListener("pointerdown", (event) => event.pointerId !== start.pointerId && finish(false), ended);
}
