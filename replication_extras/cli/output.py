"""Writing a command's results into a folder that may hold other people's files."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile

from replication._files import write_together


@dataclass(frozen=True)
class Output:
    """The folder that ``--out`` names. Nothing in it is replaced but the command's own results."""

    folder: Path
    is_ours: Callable[[Path], bool]  # whether an earlier run of this command wrote the file
    inputs: list[Path | None]

    def check(self, names: Iterable[str]) -> None:
        """Fail unless these files can be written. Call it before the work, so none is wasted."""
        targets = [self.folder / name for name in names if (self.folder / name).exists()]
        for target in (self.folder, *targets):
            if self._is_input(target):
                raise ValueError(
                    f"{target} is an input, and would be written to; choose another --out"
                )
        if others := [str(path) for path in targets if not (path.is_file() and self.is_ours(path))]:
            raise ValueError(
                f"this would replace {', '.join(others)}, which this command did not write; "
                "choose another --out, or move what is in the way"
            )
        self._check_writable()

    def write(self, files: Mapping[str, str | bytes]) -> None:
        """Write all of the files or none. The folder may have changed while the command worked."""
        self.check(files)
        write_together({self.folder / name: content for name, content in files.items()})

    def _is_input(self, target: Path) -> bool:
        sources = [source for source in self.inputs if source is not None and source.exists()]
        return target.exists() and any(map(target.samefile, sources))

    def _check_writable(self) -> None:
        out = self.folder
        existing = next(path for path in (out, *out.absolute().parents) if path.exists())
        if not existing.is_dir():
            raise ValueError(f"cannot write into {out}: {existing} is a file, not a folder")
        try:
            TemporaryFile(dir=existing).close()
        except OSError as error:
            raise ValueError(f"cannot write into {out}: {error.strerror}") from error
