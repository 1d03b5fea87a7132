"""The optional dependencies."""

from molgen.utilities.errors import InputError

# The name, the modules, and what to install.
_EXTRAS = {
    "cluster": ("Dask", "distributed", "'dask[distributed]'"),
    "names": ("the package chemicals", "chemicals", "chemicals"),
    "nmr": ("the package csp5", "csp5", "csp5"),
    "parquet": ("PyArrow", "pyarrow", "pyarrow"),
    "plot": ("Matplotlib", "matplotlib", "matplotlib"),
    "qspr": ("scikit-learn", "sklearn", "scikit-learn"),
    "web": ("the extra web", "starlette uvicorn ipyketcher", "starlette uvicorn ipyketcher"),
}


def need_extra(extra: str, purpose: str) -> None:
    from importlib.util import find_spec

    name, modules, package = _EXTRAS[extra]
    if not all(map(find_spec, modules.split())):
        raise InputError(f"{purpose} needs {name}; run: pip install {package}")
