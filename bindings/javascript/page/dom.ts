// Small helpers for the page's elements.

export function element<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return found;
}

/** The value of the checked one among the radio buttons of this name. */
export function chosen(name: string): string | undefined {
  return document.querySelector<HTMLInputElement>(`input[name="${name}"]:checked`)?.value;
}

export function show(canvas: HTMLCanvasElement, image: ImageData): void {
  canvas.width = image.width;
  canvas.height = image.height;
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}

export function savePng(canvas: HTMLCanvasElement, name: string): void {
  canvas.toBlob((file) => {
    if (!file) return;
    const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: name });
    link.click();
    // Browsers read the address some time after the click.
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  });
}

/** Follows the pointer that went down in `start` until it is lifted. */
export function follow(start: PointerEvent, move: (event: PointerEvent) => void, end?: () => void): void {
  const target = start.currentTarget as HTMLElement;
  const lifted = new AbortController();
  const { signal } = lifted;
  signal.addEventListener("abort", () => end?.());
  target.setPointerCapture(start.pointerId);
  target.addEventListener("pointermove", (event) => event.pointerId === start.pointerId && move(event), { signal });
  target.addEventListener("lostpointercapture", () => lifted.abort(), { signal });
}
