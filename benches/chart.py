"""Draws docs/images/speed.svg from the table in docs/benchmarks.md."""

import re
from html import escape
from pathlib import Path

DOCS = Path(__file__).parents[1] / "docs"
JOBS = (
    "Draft carve, 1920x1080 to 1440x1080",
    "Exact carve, 1920x1080 to 1440x1080",
    "Exact carve, 4912x3264 to 4412x3264",
    "Downscale, against stb",
    "Downscale, RGB8",
    "Lanczos3, 1024x768 to 5120x3840",
)
# The name, the table's column and the colour of each vector level.
LEVELS = (("AVX2", 3, "#e69f3c"), ("AVX-512", 5, "#2b7bba"))
ROW, BAR, TOP, LEFT, LONGEST = 44, 16, 34, 290, 380


def bar(left: int, top: int, length: float, color: str, label: str) -> str:
    return (
        f'<rect x="{left}" y="{top}" width="{length:.0f}" height="{BAR - 1}" fill="{color}"/>'
        f'<text x="{left + length + 6:.0f}" y="{top + 12}">{escape(label)}</text>'
    )


def main() -> None:
    lines = (DOCS / "benchmarks.md").read_text().splitlines()
    rows = {cells[0]: cells for cells in (line.strip("| ").split(" | ") for line in lines)}
    highest = max(float(rows[job][column]) for job in JOBS for _, column, _ in LEVELS)
    size = f'width="720" height="{TOP + ROW * len(JOBS)}"'
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">']
    parts.append('<rect width="100%" height="100%" fill="#fff"/>')
    parts += [bar(LEFT + 160 * at, 8, BAR, color, name) for at, (name, _, color) in enumerate(LEVELS)]
    for index, job in enumerate(JOBS):
        top, peer = TOP + ROW * index, re.sub("^fir .*", "fast_image_resize (gamma)", rows[job][1])
        for line, (text, color) in enumerate(
            [(job.split(", against")[0], "#000"), (f"against {peer}", "#666")]
        ):
            place = f'x="{LEFT - 8}" y="{top + BAR * line + 12}" text-anchor="end"'
            parts.append(f'<text {place} fill="{color}">{escape(text)}</text>')
        for line, (_, column, color) in enumerate(LEVELS):
            ratio = rows[job][column]
            parts.append(bar(LEFT, top + BAR * line, LONGEST * float(ratio) / highest, color, f"{ratio}×"))
    (DOCS / "images/speed.svg").write_text("\n".join([*parts, "</svg>\n"]))


if __name__ == "__main__":
    main()
