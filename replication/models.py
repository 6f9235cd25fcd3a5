"""The paper's six models, which are all one formula with its parameters shared in different ways.

A pair's history, with n links of which m persist, has the weight x^n y^m. The models differ only in
who shares a value of x and of y. See the book's ``notebooks/02_trajectories`` for the three in
which y = 1, and ``notebooks/03_ising`` for the others.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

# A tie says who has a value of their own: the network, each node or each pair. "none" is y = 1.
Tie = Literal["none", "global", "node", "pair"]


@dataclass(frozen=True)
class Model:
    """Who shares a value of x (the propensity to link) and of y (the propensity to persist)."""

    name: str
    words: str
    links: Tie
    memory: Tie

    def n_parameters(self, n_nodes: int) -> int:
        """The paper's count, for a network of this size."""
        count = {"none": 0, "global": 1, "node": n_nodes, "pair": n_nodes * (n_nodes - 1) // 2}
        return count[self.links] + count[self.memory]


MODELS = {
    model.name: model
    for model in (
        Model("H1nm", "pair-memoryless", links="pair", memory="none"),
        Model("H2nm", "node-memoryless", links="node", memory="none"),
        Model("H3nm", "global-memoryless", links="global", memory="none"),
        Model("H1", "pair-memory", links="node", memory="pair"),
        Model("H2", "node-memory", links="node", memory="node"),
        Model("H3", "global-memory", links="node", memory="global"),
    )
}


def get_model(name: str) -> Model:
    """Find a model by the paper's name or its name in words, in any case."""
    key = str(name).strip().lower().replace("_", "-").replace(" ", "-")
    for model in MODELS.values():
        if key in (model.name.lower(), model.words):
            return model
    choices = ", ".join(f"{model.name} ({model.words})" for model in MODELS.values())
    raise ValueError(f"unknown model {name!r}; choose from {choices}")
