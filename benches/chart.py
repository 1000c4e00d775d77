"""Draws docs/images/speed.svg from the table in docs/benchmarks.md."""

from html import escape
from pathlib import Path

DOCS = Path(__file__).parents[1] / "docs"
JOBS = (
    "Draft carve, 1920x1080 to 1440x1080",
    "Exact carve, 1920x1080 to 1440x1080",
    "Exact carve, 4912x3264 to 4412x3264",
    "Downscale, 4912x3264 to 900x598",
    "Lanczos3, 4912x3264 to 900x598",
    "Lanczos3, 1024x768 to 5120x3840",
)
ROW, LEFT, LONGEST = 28, 280, 300


def main() -> None:
    lines = (DOCS / "benchmarks.md").read_text().splitlines()
    rows = {cells[0]: cells for cells in (line.strip("| ").split(" | ") for line in lines)}
    highest = max(float(rows[job][4]) for job in JOBS)
    size = f'width="720" height="{ROW * len(JOBS) + 16}"'
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">']
    parts.append('<rect width="100%" height="100%" fill="#fff"/>')
    for index, job in enumerate(JOBS):
        ratio, top = float(rows[job][4]), 10 + ROW * index
        length, peer = LONGEST * ratio / highest, rows[job][2].replace("fir", "fast_image_resize,")
        parts.append(f'<text x="{LEFT - 8}" y="{top + 15}" text-anchor="end">{escape(job)}</text>')
        parts.append(f'<rect x="{LEFT}" y="{top}" width="{length:.0f}" height="21" fill="#2b7bba"/>')
        parts.append(f'<text x="{LEFT + length + 6:.0f}" y="{top + 15}">{ratio:.1f}× {escape(peer)}</text>')
    (DOCS / "images/speed.svg").write_text("\n".join([*parts, "</svg>\n"]))


if __name__ == "__main__":
    main()
