"""Makes square thumbnails of a folder on a Dask cluster: dask_thumbnails.py IN OUT [SCHEDULER]

Every worker needs seamlight installed, and both folders on a shared file system.
"""

import sys
from pathlib import Path
from typing import Any

import distributed
import seamlight
from PIL import Image, ImageOps


def thumbnail(source: Path, folder: Path) -> str:
    try:
        with Image.open(source) as image:
            seamlight.retarget(ImageOps.exif_transpose(image), 256, 256).save(folder / f"{source.name}.png")
    except (OSError, seamlight.Error) as error:
        return f"{source}: {error}"
    return ""


def main(sources: str, results: str, scheduler: str | None = None) -> int:
    dask: Any = distributed
    Path(results).mkdir(parents=True, exist_ok=True)
    cluster = scheduler or dask.LocalCluster(
        host="127.0.0.1", dashboard_address="127.0.0.1:0", worker_dashboard_address="127.0.0.1:0"
    )
    with dask.Client(cluster) as client:
        files = sorted(path.resolve() for path in Path(sources).iterdir() if path.is_file())
        errors = [
            error
            for error in client.gather(client.map(thumbnail, files, folder=Path(results).resolve()))
            if error
        ]
    print(*errors, f"{len(files) - len(errors)} done, {len(errors)} failed", sep="\n")
    return 1 if errors else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
