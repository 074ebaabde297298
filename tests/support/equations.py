"""The model, written again from its equations. It reads a problem's numbers and calls nothing."""

import numpy as np
from scipy.stats import chi2, norm


def response(problem, layer, weight, surface_speed):
    """Torque, pressure, motor speed and ROP. The pressure is NaN beyond the motor's peak torque."""
    rock, curve = layer.rock, problem.motor.power_curve
    a, rho = problem.bit.diameter / 2, problem.bit.inner_ratio
    w = np.asarray(weight) / (a * (1 - rho))
    cut = np.minimum(w, rock.threshold_weight) / rock.contact_stiffness
    cut = cut + np.maximum(w - rock.threshold_weight, 0) / rock.cutting_strength
    t = np.maximum(rock.friction * w, (w - rock.friction_weight) / rock.cutting_ratio)
    torque = t * a * a * (1 - rho * rho) / 2

    degree = min(2, len(set(curve.pressures)) - 1)
    torques = np.poly1d(np.polyfit(curve.pressures, curve.torques, degree))
    speeds = np.poly1d(np.polyfit(curve.pressures, curve.speeds, degree))
    # From zero, Newton's method stays on the rising branch of a parabola.
    pressure, wanted, slope = np.zeros_like(torque), np.maximum(torque, torques(0)), torques.deriv()
    for _ in range(30):
        pressure = pressure + (wanted - torques(pressure)) / slope(pressure)
    pressure = np.where(np.isclose(torques(pressure), wanted, rtol=1e-9), pressure, np.nan)
    motor_speed = speeds(pressure)
    if problem.rig.flow and curve.flow:
        motor_speed = motor_speed + speeds(0) * (problem.rig.flow / curve.flow - 1)
    return torque, pressure, motor_speed, cut * (surface_speed + motor_speed)


def limits(problem, layer):
    """The highest weight, surface speed, ROP, torque and pressure allowed in a layer."""
    rig, motor = problem.rig, problem.motor
    return {
        "weight": min(rig.max_weight_on_bit, layer.max_weight_on_bit),
        "speed": min(rig.max_surface_speed, layer.max_surface_speed),
        "ROP": min(rig.max_rop, layer.max_rop),
        "torque": rig.max_torque,
        "pressure": min(motor.max_pressure, max(motor.power_curve.pressures), motor.wear.x.max()),
    }


def trip_time(problem, depth):
    return problem.rig.trip_fixed_time + 2 * depth / problem.rig.trip_speed


def rule_radius(risk, runs, segments):
    level = 1 - (1 - risk.confidence) / runs
    if risk.method == "a-priori":
        return np.sqrt(chi2.ppf(level, max(segments, 1)))
    return np.sqrt(max(0, norm.ppf(level))) if risk.method == "published" else 0.0


class ExactWear:
    """The warped GP with its full covariance."""

    def __init__(self, problem):
        gp, self.per_motor = problem.motor.wear, problem.risk.scatter == "per-motor"
        self.fit, self.tested = gp.hyperparameters, gp.x
        y = np.log(gp.y) if self.fit.scale == "log" else gp.y
        self.centre, self.spread = y.mean(), y.std() if np.ptp(y) else 1.0
        self.gram = self._kernel(gp.x, gp.x) + self.fit.noise_variance * np.eye(len(y))
        self.alpha = np.linalg.solve(self.gram, self._warp((y - self.centre) / self.spread))
        self.grid = np.sinh(np.linspace(-6, 6, 40_001))
        self.warped = self._warp(self.grid)

    def _kernel(self, left, right):
        apart = np.subtract.outer(left, right) / (self.tested.std() * self.fit.lengthscale)
        return self.fit.kernel_variance * np.exp(-0.5 * apart**2)

    def _warp(self, y):
        return self.fit.slope * y + sum(a * np.tanh(b * (y + c)) for a, b, c in self.fit.terms)

    def rate(self, latent):
        y = self.centre + self.spread * np.interp(latent, self.warped, self.grid)
        return np.exp(y) if self.fit.scale == "log" else np.maximum(y, 0)

    def curve(self, pressures):
        """Latent mean and covariance, without the scatter."""
        at = np.maximum(pressures, self.tested.min())
        cross = self._kernel(at, self.tested)
        explained = cross @ np.linalg.solve(self.gram, cross.T)
        return cross @ self.alpha, self._kernel(at, at) - explained

    def scatter(self, count):
        shape = np.ones((count, count)) if self.per_motor else np.eye(count)
        return self.fit.noise_variance * shape

    def worst(self, times, pressures, radius):
        """The most wear met while climbing over the ellipsoid from several sides."""
        mean, covariance = self.curve(pressures)
        root = square_root(covariance + self.scatter(len(times)))
        points = np.vstack([times @ root, root[:: len(times) // 8 + 1]])
        worst = 0.0
        for _ in range(25):
            points = radius * points / (np.linalg.norm(points, axis=1, keepdims=True) + 1e-300)
            latent = mean + points @ root.T
            worst = max(worst, (self.rate(latent) @ times).max())
            slopes = self.rate(latent + 1e-4) - self.rate(latent - 1e-4)
            points = (slopes * times) @ root
        return worst

    def survival(self, times, pressures, run_of, budgets, draws):
        """Plain Monte Carlo: how often all the motors last, and how often each does."""
        random = np.random.default_rng(0)
        mean, covariance = self.curve(pressures)
        latent = mean + random.standard_normal((draws, len(mean))) @ square_root(covariance).T
        noise = random.standard_normal((draws, len(budgets) if self.per_motor else len(mean)))
        latent += np.sqrt(self.fit.noise_variance) * (noise[:, run_of] if self.per_motor else noise)
        lasts = (self.rate(latent) * times) @ np.eye(len(budgets))[run_of] <= budgets
        return lasts.all(axis=1).mean(), lasts.mean(axis=0)


def square_root(covariance):
    values, vectors = np.linalg.eigh(covariance)
    return vectors * np.sqrt(np.maximum(values, 0))


def slowing(problem, layer):
    return 1 - layer.slide_share + layer.slide_share / problem.rig.slide_ratio


def bit_wear(problem, top, bottom):
    """The share of a new bit's life that it takes to drill between two depths."""
    edges = np.clip([*(layer.top for layer in problem.layers), np.inf], top, bottom)
    lives = [layer.bit_life or problem.bit.life for layer in problem.layers]
    return float((np.diff(edges) / lives).sum())
