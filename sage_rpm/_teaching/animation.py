"""An animation slow enough to read, that needs neither ImageMagick nor FFmpeg to be shown."""

from __future__ import annotations

from base64 import b64encode
from pathlib import Path

from PIL import Image  # type: ignore[import-untyped, import-not-found, unused-ignore]
from sage.misc.temporary_file import tmp_filename
from sage.plot.animate import Animation


class Slideshow(Animation):
    """An ``Animation`` whose GIF is written by Pillow, which comes with Sage's plotting."""

    def gif(
        self,
        delay: int = 150,
        savefile: str | None = None,
        iterations: int = 0,
        show_path: bool = False,
        use_ffmpeg: bool = False,
    ) -> None:
        """Save a GIF as Sage's method does; ``delay`` is in hundredths of a second."""
        if use_ffmpeg:
            super().gif(delay, savefile, iterations, show_path, use_ffmpeg)
            return
        path = str(savefile or tmp_filename(ext=".gif"))
        if not path.endswith(".gif"):
            path += ".gif"
        first, *others = map(_read, sorted(Path(self.png()).glob("*.png")))
        first.save(
            path,
            save_all=True,
            append_images=others,
            duration=10 * int(delay),
            loop=int(iterations),
        )
        if show_path:
            print(f"Animation saved to file {path}.")

    def _repr_html_(self) -> str:
        """Play in a plain Python kernel too, which does not know Sage's rich output."""
        path = tmp_filename(ext=".gif")
        self.gif(savefile=path)
        return f'<img src="data:image/gif;base64,{b64encode(Path(path).read_bytes()).decode()}"/>'


def _read(path: Path) -> Image.Image:
    with Image.open(path) as image:
        return image.convert("RGB")
