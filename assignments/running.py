"""The step of nbgrader that runs a notebook, changed so that a mishap costs only its own tests."""

from __future__ import annotations

from subprocess import DEVNULL
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_output
from nbgrader import preprocessors

CALL = 'test(json.loads(Path("key.json").read_text()))'  # how every version ends a hidden test
ISOLATED_CALL = """\
_given = get_ipython().meta  # the names of Python and of the handout, as they were given
test = test.__class__(test.__code__, test.__globals__ | _given)
test(_given.json.loads(_given.Path("key.json").read_text()))"""


class Execute(preprocessors.Execute):
    def preprocess(self, nb: NotebookNode, resources: Any) -> Any:
        """If a cell kills Python or cannot be interrupted, start again without that cell."""
        self.fatal: set[int] = set()
        while True:
            self.running: int | None = None
            try:
                return super().preprocess(nb, resources)
            except Exception:
                if self.running is None:  # no cell is to blame
                    raise
                self.fatal.add(self.running)

    def preprocess_cell(self, cell: NotebookNode, resources: Any, index: int) -> Any:
        if index in self.fatal:
            why = "This cell crashed Python or could not be stopped, so it was left out."
            cell.outputs = [new_output("error", ename="a crash", evalue=why, traceback=[why])]
            return cell, resources
        # Every cell starts in the folder that holds the data.
        self.kc.execute(f"__import__('os').chdir({resources['metadata']['path']!r})", silent=True)
        if cell.cell_type == "code" and "-given-" in cell.id:
            # It also runs out of the student's reach, unless it needs an answer and so fails there.
            source = f"from builtins import *\n{cell.source}"
            self.kc.execute(f"exec({source!r}, get_ipython().meta)", silent=True)
        cell.source = cell.source.replace(CALL, ISOLATED_CALL)
        self.running = index
        result = super().preprocess_cell(cell, resources, index)
        self.running = None
        return result

    def start_new_kernel(self, **options: Any) -> None:
        """What the student's code prints belongs in the notebook, and not on the terminal."""
        super().start_new_kernel(**options, stdout=DEVNULL, stderr=DEVNULL)
