"""Reads a fitted GPy model's parameters. It does not import GPy."""

from typing import Any

import numpy as np

from engine.surrogate.kernel import Family, Kernel
from engine.surrogate.model import Standardiser, Surrogate
from engine.surrogate.posterior import Posterior
from engine.surrogate.warp import Warp

_FAMILIES: dict[str, Family] = {
    "RBF": "squared-exponential",
    "ExpQuad": "squared-exponential",
    "Exponential": "matern-1/2",
    "OU": "matern-1/2",
    "Matern32": "matern-3/2",
    "Matern52": "matern-5/2",
}
_UNSCALED = Standardiser(0.0, 1.0)


def from_gpy(model: Any) -> Surrogate:
    """A snapshot of an exact GPy regression model, standard or warped, with one output.

    A `Surrogate` is returned as it is. Raises ValueError, naming the part, for a kernel, warp,
    likelihood or mean function that is not supported.
    """
    if isinstance(model, Surrogate):
        return model
    if not hasattr(model, "kern"):
        raise TypeError(f"expected a GPy model or a Surrogate, not {type(model).__name__}")
    _require("kernel", model.kern, *_FAMILIES)
    _require("likelihood", model.likelihood, "Gaussian")
    _require("inference method", model.inference_method, "ExactGaussianInference")
    _require("mean function", model.mean_function, "NoneType")
    if model.Y.shape[1] != 1 or hasattr(model, "input_warping_function"):
        raise ValueError(f"{type(model).__name__} must have one output and unwarped inputs")

    points = np.array(model.X, dtype=float)
    lengthscales = np.full(points.shape[1], np.inf)
    lengthscales[model.kern.active_dims] = np.array(model.kern.lengthscale)
    family = _FAMILIES[type(model.kern).__name__]
    kernel = Kernel(float(model.kern.variance[0]), tuple(lengthscales.tolist()), family)

    y_scale, warp, logarithmic = _UNSCALED, Warp(), False
    if model.normalizer is not None:
        y_scale = Standardiser(float(model.normalizer.mean[0]), float(model.normalizer.std[0]))
    if (function := getattr(model, "warping_function", None)) is not None:
        _require("warping function", function, "TanhFunction", "LogFunction", "IdentityFunction")
        logarithmic = type(function).__name__ == "LogFunction"
        if logarithmic and model.normalizer is not None:
            raise ValueError("LogFunction cannot be used with a normalizer")
        if type(function).__name__ == "TanhFunction":
            terms = tuple((a, b, c) for a, b, c in np.array(function.psi).tolist())
            warp = Warp(float(function.d[0]), terms)
    latents = np.array(model.Y_normalized, dtype=float)[:, 0]
    posterior = Posterior(kernel, float(model.likelihood.variance[0]), points, latents)
    return Surrogate(posterior, warp, _UNSCALED, y_scale, logarithmic)


def _require(what: str, part: Any, *supported: str) -> None:
    name = type(part).__name__
    if name not in supported:
        choices = ", ".join(supported).replace("NoneType", "none")
        raise ValueError(f"the {what} {name} is not supported; use {choices}")
