"""What only notebooks downloaded from versions 0.1 to 0.3 need. Nothing else may import it.

``replication._moved`` loads this package when such a notebook imports ``replication.paper`` or
``replication.notebook``, and it then puts each name back where that notebook looks for it. The
folder ``recorded`` has the frozen tables that they read. Some rows are synthetic, and say so.
"""

import sys

from replication_extras import notebook
from replication_extras.legacy import functions, views
from replication_extras.paper import beyond, claims, figures, results
from replication_extras.paper.beyond import designs, drifting

MODULES_OF_BEYOND = {
    "choices": designs,
    "error_rates": designs,
    "forecasts": designs,
    "uncertainty": designs,
    "generators": drifting,
    "views": views,
}
FUNCTIONS = {
    "check_answer": notebook,
    "check_recorded": results,
    "links_per_day": figures,
    "sliders": notebook,
    "tallies": claims,
}

for name, module in MODULES_OF_BEYOND.items():
    sys.modules[f"{beyond.__name__}.{name}"] = module
    setattr(beyond, name, module)
for name, module in FUNCTIONS.items():
    setattr(module, name, getattr(functions, name))
