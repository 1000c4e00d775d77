// The picture that the page starts with. Open sea and sky give seams room, and its small lights show how a
// downscale treats fine, bright detail.

type Pen = OffscreenCanvasRenderingContext2D;

const [WIDTH, HEIGHT, HORIZON] = [2400, 1400, 900];

/** Numbers from 0 to 1 that are the same on every visit. */
function seededRandom(): () => number {
  let state = 7;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

function fill(pen: Pen, colour: string | CanvasGradient, path: string): void {
  pen.fillStyle = colour;
  pen.fill(new Path2D(path));
}

function withStops(gradient: CanvasGradient, colours: string[]): CanvasGradient {
  colours.forEach((colour, index) => gradient.addColorStop(index / (colours.length - 1), colour));
  return gradient;
}

function glow(pen: Pen, x: number, y: number, radius: number, colour: string): void {
  const colours = [`${colour}90`, `${colour}30`, `${colour}0c`, `${colour}00`];
  pen.fillStyle = withStops(pen.createRadialGradient(x, y, 0, x, y, radius), colours);
  pen.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
}

function drawAt(pen: Pen, x: number, y: number, scale: number, draw: (pen: Pen) => void): void {
  pen.save();
  pen.setTransform(scale, 0, 0, scale, x, y);
  draw(pen);
  pen.restore();
}

function drawSkyAndSea(pen: Pen, random: () => number): void {
  const sky = ["#070c26", "#111a45", "#2b2c66", "#6b4478", "#e2856a"];
  fill(pen, withStops(pen.createLinearGradient(0, 0, 0, HORIZON), sky), `M0 0H${WIDTH}V${HORIZON}H0Z`);
  const sea = ["#5d4670", "#1d2752", "#0e1836", "#070d20"];
  fill(pen, withStops(pen.createLinearGradient(0, HORIZON, 0, HEIGHT), sea), `M0 ${HORIZON}H${WIDTH}V${HEIGHT}H0Z`);
  for (let star = 0; star < 1500; star++) {
    const [x, depth, size] = [random() * WIDTH, 1 - random() ** 0.6, random() < 0.2 ? 2 : 1];
    pen.fillStyle = `rgb(255 250 235 / ${1 - depth * 0.7})`;
    pen.fillRect(Math.floor(x), Math.floor(depth * HORIZON * 0.75), size, size);
  }
  for (let ripple = 0; ripple < 2200; ripple++) {
    const nearness = random() ** 1.7;
    pen.fillStyle = `rgb(200 170 220 / ${0.03 + 0.08 * random()})`;
    pen.fillRect(random() * WIDTH, HORIZON + nearness * (HEIGHT - HORIZON), 14 + 70 * nearness, 1 + 2 * nearness);
  }
}

function drawMoon(pen: Pen, random: () => number, x: number, y: number): void {
  glow(pen, x, y, 300, "#fff1cf");
  fill(pen, "#fff4d8", `M${x} ${y - 82}a82 82 0 1 0 0.01 0Z`);
  fill(pen, "#ecdfc0", `M${x - 28} ${y - 46}a21 21 0 1 0 0.01 0ZM${x + 30} ${y - 4}a14 14 0 1 0 0.01 0Z`);
  fill(pen, "#ecdfc0", `M${x - 12} ${y + 28}a11 11 0 1 0 0.01 0Z`);
  pen.fillStyle = "#ffedc2";
  for (let glint = 0; glint < 700; glint++) {
    const nearness = random() ** 1.5;
    const across = (random() + random() - 1) * (50 + 130 * nearness);
    pen.fillRect(x + across, Math.floor(HORIZON + 3 + nearness * (HEIGHT - HORIZON)), 3 + 20 * random(), 1);
  }
}

function drawTown(pen: Pen, random: () => number, left: number, right: number): void {
  for (let x = left; x < right; ) {
    const width = 22 + Math.floor(26 * random());
    const height = Math.floor(24 + (50 + 130 * random()) * Math.sin((Math.PI * (x - left)) / (right - left)));
    fill(pen, "#191735", `M${x} ${HORIZON}h${width}v${-height}h${-width}Z`);
    pen.fillStyle = "#ffdf8e";
    for (let up = 6; up < height - 4; up += 6) {
      for (let across = 3; across < width - 3; across += 5) {
        if (random() < 0.6) pen.fillRect(x + across, HORIZON - up, 2, 2);
      }
    }
    x += width + 2;
  }
}

function drawLighthouse(pen: Pen): void {
  glow(pen, 0, -545, 260, "#ffd977");
  fill(pen, "#f1e7dc", "M-76 0L-46 -490H46L76 0Z");
  fill(pen, "#d4433f", "M-70 -98L-64 -196H64L70 -98ZM-58 -294L-52 -392H52L58 -294Z");
  fill(pen, "#1a153a50", "M22 0L14 -490H46L76 0Z");
  fill(pen, "#ffe9a3", "M-34 -510h68v-70h-68ZM-9 -232h18v-30h-18ZM-8 -426h16v-28h-16Z");
  fill(pen, "#20203c", "M-66 -488h132v-22h-132ZM-50 -578L0 -636L50 -578ZM-14 -510h4v-70h-4ZM10 -510h4v-70h-4Z");
  fill(pen, "#20203c", "M-20 0v-44a20 20 0 0 1 40 0V0Z");
  fill(pen, "#15152c", "M-300 150L-240 70L-170 48L-120 -4H130L190 56L260 84L330 150Q0 190 -300 150Z");
  fill(pen, "#292745", "M-240 70L-170 48L-120 -4H-20L-90 70L-190 110Z");
}

function drawBalloon(pen: Pen): void {
  const gore = (half: number): string =>
    `M0 -170C${1.25 * half} -170 ${1.35 * half} 0 ${0.2 * half} 140H${-0.2 * half}` +
    `C${-1.35 * half} 0 ${-1.25 * half} -170 0 -170Z`;
  ["#e8523f", "#ffc857", "#2fa7a0", "#fff0d6"].forEach((colour, index) => fill(pen, colour, gore(140 - 39 * index)));
  fill(pen, "#e9d3ae", "M-27 140L-20 184h3L-24 140ZM27 140L20 184h-3L24 140Z");
  fill(pen, "#a8713f", "M-24 182h48l-5 36h-38Z");
}

function drawBoat(pen: Pen): void {
  fill(pen, "#f7efe3", "M8 -22V-290Q110 -150 138 -22ZM-8 -22V-250Q-60 -120 -116 -22Z");
  fill(pen, "#c9b8a6", "M-3 0h6v-310h-6Z");
  fill(pen, "#ffc857", "M3 -310l44 13l-44 13Z");
  fill(pen, "#c8473f", "M-150 -6H160Q130 48 96 48H-104Q-132 40 -150 -6Z");
  fill(pen, "#04081660", "M-104 48H96L70 70H-84Z");
}

export function drawSample(): OffscreenCanvas {
  const canvas = new OffscreenCanvas(WIDTH, HEIGHT);
  const [pen, random] = [canvas.getContext("2d", { willReadFrequently: true })!, seededRandom()];
  drawSkyAndSea(pen, random);
  drawTown(pen, random, 1880, 2330);
  drawMoon(pen, random, 2040, 270);
  drawAt(pen, 380, 1000, 1, drawLighthouse);
  drawAt(pen, 1330, 400, 1.05, drawBalloon);
  drawAt(pen, 1250, 1200, 1, drawBoat);
  return canvas;
}
