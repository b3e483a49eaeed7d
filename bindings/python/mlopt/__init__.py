"""Multilevel trust-region minimization for problems that live on a mesh. Start with mlopt.minimize."""

from . import _library
from ._library import Active, ArgumentError, DerivativeError, Error, OutOfMemoryError, Status
from ._minimize import minimize, scipy_method
from ._problem import Problem
from ._solver import Solver, describe_options, describe_statistics
from ._standalone import check_derivatives, smallest_eigenpair, trust_region_step

__version__ = _library.decoded(_library.lib.mlopt_version())

__all__ = [
    "Active", "ArgumentError", "DerivativeError", "Error", "OutOfMemoryError", "Problem", "Solver", "Status",
    "check_derivatives", "describe_options", "describe_statistics", "minimize", "scipy_method",
    "smallest_eigenpair", "trust_region_step",
]
