"""Enumerate, search, verify and catalogue enhanced cross Z-complementary sets (E-CZCSs).

The public API is the names in `__all__`, here and in `eczcs.gsm`. Each is imported on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from eczcs.core.version import VERSION as __version__

if TYPE_CHECKING:
    from eczcs.answers import Answer, Count, Interrupted, Widest
    from eczcs.catalog.check import check_catalog
    from eczcs.catalog.entry import Entry
    from eczcs.catalog.exchange import add_families, export_catalog, merge_catalog
    from eczcs.catalog.query import best, table
    from eczcs.catalog.rerun import rerun_refutations
    from eczcs.catalog.tables import format_table
    from eczcs.construct.boolean import theorem3
    from eczcs.construct.concatenate import theorem2
    from eczcs.construct.recipe import build
    from eczcs.core.correlation import aperiodic, periodic, rho, rho_hat
    from eczcs.core.errors import EczcsError, InputError, VerificationError
    from eczcs.core.family import Family
    from eczcs.core.symmetry import canonical, equivalent
    from eczcs.core.verify import Report, verify, verify_all
    from eczcs.enumerate.inverse import recover
    from eczcs.enumerate.walk import Walk
    from eczcs.enumeration import enumerate_families
    from eczcs.formats.read import read
    from eczcs.formats.write import write
    from eczcs.plots import plot_correlations, plot_map
    from eczcs.searching import count, decide, widest
    from eczcs.surveying import survey

_MODULES = {
    "answers": "Answer Count Interrupted Widest",
    "catalog.check": "check_catalog",
    "catalog.entry": "Entry",
    "catalog.exchange": "add_families export_catalog merge_catalog",
    "catalog.query": "best table",
    "catalog.rerun": "rerun_refutations",
    "catalog.tables": "format_table",
    "construct.boolean": "theorem3",
    "construct.concatenate": "theorem2",
    "construct.recipe": "build",
    "core.correlation": "aperiodic periodic rho rho_hat",
    "core.errors": "EczcsError InputError VerificationError",
    "core.family": "Family",
    "core.symmetry": "canonical equivalent",
    "core.verify": "Report verify verify_all",
    "enumerate.inverse": "recover",
    "enumerate.walk": "Walk",
    "enumeration": "enumerate_families",
    "formats.read": "read",
    "formats.write": "write",
    "plots": "plot_correlations plot_map",
    "searching": "count decide widest",
    "surveying": "survey",
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names.split()}

__all__ = [
    "Answer",
    "Count",
    "EczcsError",
    "Entry",
    "Family",
    "InputError",
    "Interrupted",
    "Report",
    "VerificationError",
    "Walk",
    "Widest",
    "__version__",
    "add_families",
    "aperiodic",
    "best",
    "build",
    "canonical",
    "check_catalog",
    "count",
    "decide",
    "enumerate_families",
    "equivalent",
    "export_catalog",
    "format_table",
    "merge_catalog",
    "periodic",
    "plot_correlations",
    "plot_map",
    "read",
    "recover",
    "rerun_refutations",
    "rho",
    "rho_hat",
    "survey",
    "table",
    "theorem2",
    "theorem3",
    "verify",
    "verify_all",
    "widest",
    "write",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'eczcs' has no attribute {name!r}")
    return getattr(import_module(f"eczcs.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
