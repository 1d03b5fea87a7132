"""The optional dependencies."""

from molgen.utilities.errors import InputError

# The name, the module, and what to install.
_EXTRAS = {
    "cluster": ("Dask", "distributed", "'dask[distributed]'"),
    "names": ("the package chemicals", "chemicals", "chemicals"),
    "nmr": ("the package csp5", "csp5", "csp5"),
    "parquet": ("PyArrow", "pyarrow", "pyarrow"),
    "plot": ("Matplotlib", "matplotlib", "matplotlib"),
    "qspr": ("scikit-learn", "sklearn", "scikit-learn"),
}


def need_extra(extra: str, purpose: str) -> None:
    from importlib.util import find_spec

    name, module, package = _EXTRAS[extra]
    if not find_spec(module):
        raise InputError(f"{purpose} needs {name}; run: pip install {package}")
