"""The teacher's folder: an nbgrader course, with each student's data and answer key beside it."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[1]
SECRET = "REPLICATION_SECRET"
# What the commands and nbgrader keep in a course.
FOLDERS = ["students", "source", "release", "attempts", "submitted", "autograded", "feedback"]
FOLDERS += ["logs", "earlier"]


class CourseError(Exception):
    """Something that the teacher has to put right."""


@dataclass(frozen=True)
class Course:
    """Where everything is kept. A problem set's ``name`` is like ``1_entropy``."""

    root: Path

    def has_keys(self) -> bool:
        """Whether any sets have been handed out from here."""
        return any(self.root.glob("students/*/*.key.json"))

    def students(self) -> list[str]:
        """Everyone who was given the problem sets."""
        if not self.has_keys():
            raise CourseError(
                f"{self.root} holds no answer keys. Run `make assignments` first; if the sets "
                "were handed out from elsewhere, use the same roster, secret and version."
            )
        return sorted(path.name for path in self.root.glob("students/*/"))

    def data(self, student: str, name: str) -> Path:
        """The numbers and networks that a student was given."""
        return self.root / "students" / student / f"{name}.json"

    def key(self, student: str, name: str) -> Path:
        """The right answers for them."""
        return self.root / "students" / student / f"{name}.key.json"

    def attempts(self, student: str, name: str) -> Path:
        """The folder with every file that they handed in for a set, untouched."""
        return self.root / "attempts" / student / name

    def notebook(self, stage: str, name: str, student: str = ".") -> Path:
        """A notebook at one of nbgrader's stages: source, release, submitted or autograded."""
        return self.root / stage / student / name / f"{name}.ipynb"

    def done(self, student: str, name: str) -> Path:
        """Exists once a run has ended, and then holds the marks that the feedback shows."""
        return self.notebook("autograded", name, student).with_name("done.json")

    def feedback(self, student: str, name: str) -> Path:
        """The page to give back."""
        return self.root / "feedback" / student / name / f"{name}.html"

    def log(self, *about: str) -> Path:
        """The file that holds what nbgrader said."""
        return self.root / "logs" / f"{'.'.join(about)}.log"
