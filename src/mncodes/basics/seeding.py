"""Random streams that depend on the seed and the task, never on job order or core count."""

import hashlib
import json

import numpy as np

from mncodes.basics.errors import require_integer

Seed = int | np.random.Generator

_MAX_SEED = 10**300


def require_seed(seed: object) -> int:
    return require_integer("seed", seed, 0, _MAX_SEED)


def stream(seed: int, *task: str | int | float) -> np.random.Generator:
    """An independent generator for the task that these words and numbers name."""
    digest = hashlib.sha256(json.dumps([seed, *task]).encode()).digest()
    return np.random.default_rng(int.from_bytes(digest))


def generator(seed: Seed, purpose: str) -> np.random.Generator:
    """The caller's generator, or a stream of its own, so that one seed can serve many purposes."""
    if isinstance(seed, np.random.Generator):
        return seed
    return stream(require_seed(seed), purpose)


def draw_quantiles(rng: np.random.Generator, size: int, fixed_weight: bool) -> np.ndarray:
    """Uniform numbers in (0, 1). With `fixed_weight`, exactly round(p·size) lie below any p."""
    if fixed_weight:
        return (rng.permutation(size) + 0.5) / size
    # A draw of exactly 0 would be infinite Gaussian noise, so it becomes half the least other one.
    return np.maximum(rng.random(size), 2.0**-54)


def quick_coins(rng: np.random.Generator, size: int, chance: float) -> np.ndarray:
    """`size` values that are each 1 with this chance, rounded to 2⁻³², and otherwise 0."""
    # A raw draw has 64 random bits: enough for 64 fair coins, or for two of any other chance.
    if chance == 0.5:
        return np.unpackbits(rng.bit_generator.random_raw(size // 64 + 1).view(np.uint8))[:size]
    draws = rng.bit_generator.random_raw(size // 2 + 1).view(np.uint32)[:size]
    return (draws < round(chance * 2**32)).view(np.uint8)


def quick_normals(rng: np.random.Generator, size: int) -> np.ndarray:
    """Standard normal values in single precision, several times as fast as numpy's own."""
    return box_muller(rng.bit_generator.random_raw(size // 2 + 1))[:size]


def box_muller(draws: np.ndarray) -> np.ndarray:
    """Two standard normal values, in single precision, for each of these 64-bit random integers.

    They are a point's coordinates, by the Box–Muller transform. The upper 40 bits set its radius,
    which reaches 7.5, and the lower 24 its angle.
    """
    tail = (draws >> np.uint64(24)).view(np.int64).astype(np.float32)
    angle = (draws.astype(np.int32) & (2**24 - 1)).astype(np.float32)
    # The chance of a larger radius is exp(−radius²/2).
    radius = np.sqrt(-2 * np.log((tail + 0.5) * 2.0**-40))
    angle *= 2 * np.pi / 2**24
    pairs = np.empty((draws.size, 2), np.float32)
    np.multiply(radius, np.cos(angle), out=pairs[:, 0])
    np.multiply(radius, np.sin(angle), out=pairs[:, 1])
    return pairs.ravel()
