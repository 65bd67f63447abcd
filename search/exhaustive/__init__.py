"""The exhaustive engine: compiled complete searches that decide and count small cells.

The method, its proofs and its limits are in docs/exhaustive.md. numba is imported on first use.
"""

from eczcs.search.exhaustive.engine import count, decide
from eczcs.search.exhaustive.estimate import cost

__all__ = ["cost", "count", "decide"]
