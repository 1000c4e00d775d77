"""Draws docs/images/speed.svg from the table in docs/benchmarks.md."""

import re
from html import escape
from pathlib import Path

DOCS = Path(__file__).parents[1] / "docs"
JOBS = (
    "Downscale, RGBA8, against stb",
    "Downscale, RGBA8",
    "Lanczos3, RGBA8, an alpha ramp",
    "Lanczos3, linear float",
    "Exact carve, 1920x1080 to 1440x1080",
    "Exact carve, 4912x3264 to 4412x3264",
)
ROW, BAR, TOP, LEFT, LONGEST = 40, 16, 10, 290, 380


def main() -> None:
    lines = (DOCS / "benchmarks.md").read_text(encoding="utf-8").splitlines()
    rows = {cells[0]: cells for cells in (line.strip("| ").split(" | ") for line in lines)}
    highest = max(float(rows[job][-1]) for job in JOBS)
    size = f'width="720" height="{TOP + ROW * len(JOBS)}"'
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">']
    parts.append('<rect width="100%" height="100%" fill="#fff"/>')
    for index, job in enumerate(JOBS):
        top, peer = TOP + ROW * index, re.sub("^fir .*", "fast_image_resize (gamma)", rows[job][1])
        for line, (text, color) in enumerate(
            [(job.split(", against")[0], "#000"), (f"against {peer}", "#666")]
        ):
            place = f'x="{LEFT - 8}" y="{top + BAR * line + 12}" text-anchor="end"'
            parts.append(f'<text {place} fill="{color}">{escape(text)}</text>')
        ratio = rows[job][-1]
        length = LONGEST * float(ratio) / highest
        parts.append(f'<rect x="{LEFT}" y="{top + 8}" width="{length:.0f}" height="{BAR}" fill="#2b7bba"/>')
        parts.append(f'<text x="{LEFT + length + 6:.0f}" y="{top + 21}">{ratio}×</text>')
    (DOCS / "images/speed.svg").write_text("\n".join([*parts, "</svg>\n"]), encoding="utf-8")


if __name__ == "__main__":
    main()
