"""The paper in one file: Kabashima, Murayama and Saad (2000), in plain numpy and its own symbols.

    python -m mncodes.reference K C L [BIAS]

prints the flip rates p at the two transitions of a regular MN code. Up to the spinodal, a decoder
that starts from almost no knowledge finds the message (Fig. 1b). Up to the thermodynamic
transition, the message is the state of lowest free energy, found or not (Fig. 1a). An empty p means
that there is no such range, or none that reaches 0.0005. Expect errors of up to 0.003, from the
finite sizes below. The file also runs alone; the rest of mncodes does the same work faster.

Bits are spins throughout: 0 is +1, 1 is −1, and a sum modulo 2 is a product.
"""

import argparse
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

NUDGE = 1e-12  # The paper's initial magnetisation.
SATURATED = 1 - 1e-15  # The largest magnetisation given to atanh, which is infinite at 1.
MAX_STEPS = 1000  # A few times what decoding takes at 0.001 below a spinodal.
WINDOW = 30  # Steps over which progress is judged: enough for it to outgrow sampling noise.


class Model(NamedTuple):
    """A family of codes, a source and a channel, with fields at Nishimori's condition."""

    K: int  # Ones in a row of A.
    C: int  # Ones in a column of A. The code's rate is N/M = K/C.
    L: int  # Ones in a row, and in a column, of B.
    f: float  # The bias: the chance that a message spin ξ is −1.
    p: float  # The flip rate: the chance that a noise spin ζ is −1.

    @property
    def F_s(self) -> float:
        return np.log((1 - self.f) / self.f) / 2

    @property
    def F_tau(self) -> float:
        return np.log((1 - self.p) / self.p) / 2


def spins(count: int, chance: float) -> NDArray:
    """`count` spins, of which just the expected number are −1. Those come first."""
    # A mean over them is Eq. 7, which misprints its weights: it is +1 that has (1 + tanh F)/2.
    return np.where(np.arange(count) < round(chance * count), -1.0, 1.0)


def field(magnetisation: NDArray) -> NDArray:
    return np.arctanh(np.clip(magnetisation, -SATURATED, SATURATED))


def has_settled(history: list[float]) -> bool:
    """Whether an iteration may stop, given q = ⟨x²⟩ of the message spins after each of its steps.

    From a blind start q climbs, with small setbacks, to a fixed point. So we stop when it no longer
    sets a new high, by a margin that shrinks with q: a q of 10⁻²⁴ may still be doubling.
    """
    if len(history) <= WINDOW:
        return False
    old_high, new_high = max(history[:-WINDOW]), max(history[-WINDOW:])
    return new_high - old_high <= 0.001 * old_high * (1 - old_high) or len(history) >= MAX_STEPS


def is_retrieved(m: float, f: float) -> bool:
    """Whether the overlap m leaves at most 1% of the errors that the prior alone would make.

    A few must be allowed, since a finite code with L = 2 keeps some. The sign of m is ignored:
    for even K, ξ and its mirror −ξ have one codeword, and the iteration finds either by chance.
    """
    return (1 - abs(m)) / 2 <= 0.01 * min(f, 1 - f)


# 1. The code (Eq. 1). A matrix lists where its ones are: A[k, μ] is the column of row μ's k-th one.


def draw_matrix(rows: int, per_row: int, per_column: int, rng: Generator) -> NDArray:
    """A random matrix with exactly so many ones in each row and in each column."""
    matrix = rng.permutation(np.arange(per_row * rows) // per_column).reshape(per_row, rows)
    while True:
        matrix.sort(axis=0)
        repeats = np.flatnonzero(matrix[:-1] == matrix[1:])
        if repeats.size == 0:
            return matrix
        # Where a row names a column twice, trade one of the two for any other entry.
        for here in repeats:
            there = rng.integers(matrix.size)
            matrix.flat[[here, there]] = matrix.flat[[there, here]]


def draw_code(K: int, C: int, L: int, N: int, rng: Generator) -> tuple[NDArray, NDArray]:
    """A, which is M×N, and B, which is M×M. N must be a multiple of K, for M = NC/K."""
    M = N * C // K
    return draw_matrix(M, K, C, rng), draw_matrix(M, L, L, rng)


def syndrome(A: NDArray, B: NDArray, xi: NDArray, zeta: NDArray) -> NDArray:
    """z = Aξ + Bζ, which the receiver gets as B times the received word B⁻¹Aξ + ζ.

    The paper writes it 𝒥. Forming it directly spares us B⁻¹, which for even L does not exist.
    """
    return xi[A].prod(axis=0) * zeta[B].prod(axis=0)


# 2. The TAP equations, or belief propagation, for the Hamiltonian of Eq. 2 at β → ∞.


def tap_step(H: NDArray, z: NDArray, F: NDArray, x: NDArray) -> tuple[NDArray, NDArray]:
    """The next x, and the total field h on each spin, whose magnetisation is tanh h.

    Row μ of H is a check: the product of its spins must be z[μ]. Spin i has the prior field F[i].
    x[k, μ] is the magnetisation that spin H[k, μ] would have without check μ. Message spins (the
    paper's x) and noise spins (its y) obey one rule:

        x̂ = z · Π x over the check's other spins
        x = tanh(F + Σ atanh x̂ over the spin's other checks)

    For rows of mixed weights, fill up the short ones with an extra spin that has F = ∞ and x = 1.
    """
    # Dividing the whole product by x[k] would give 0/0 for a spin of which nothing is known.
    x_hat = np.array([z * x[:k].prod(axis=0) * x[k + 1 :].prod(axis=0) for k in range(len(H))])
    u = field(x_hat)
    h = F + np.bincount(H.ravel(), weights=u.ravel(), minlength=F.size)
    return np.tanh(h[H] - u), h


def tap_decode(model: Model, A: NDArray, B: NDArray, z: NDArray, rng: Generator) -> NDArray:
    """The estimate sign⟨S⟩ of the message, from what a receiver knows. It is 0 where undecided."""
    N, M = A.max() + 1, z.size
    H = np.vstack([A, N + B])  # [A | B]: N message spins S, then M noise spins τ.
    F = np.repeat([model.F_s, model.F_tau], [N, M])
    # With F_s = 0 and K ≥ 2, message spins that start at exactly 0 would stay there.
    x = np.tanh(F[H]) + NUDGE * rng.choice([-1, 1], H.shape)
    history: list[float] = []
    while not has_settled(history):
        x, h = tap_step(H, z, F, x)
        history.append(np.mean(x[: model.K] ** 2))
    return np.sign(h[:N])


def tap_retrieves(model: Model, size: int, rng: Generator) -> bool:
    """Whether the decoder finds one random message, sent with a code of about 2·`size` checks."""
    K, C, L, f, p = model
    N = K * (2 * size // C)  # One finite code scatters more than a population does.
    A, B = draw_code(K, C, L, N, rng)
    xi, zeta = rng.permutation(spins(N, f)), rng.permutation(spins(N * C // K, p))
    estimate = tap_decode(model, A, B, syndrome(A, B, xi, zeta), rng)
    return is_retrieved(np.mean(xi * estimate), f)


# 3. The saddle point (Eqs. 5 to 9): the same equations on an infinite code. Each spin is multiplied
# by its true value, so +1 means "right", every z is 1, and the priors become F_s ξ and F_τ ζ.


class Populations(NamedTuple):
    """The four distributions of Eq. 5, each held as a large sample. All have one size."""

    pi: NDArray  # Of x, from a message spin to a check.
    pi_hat: NDArray  # Of x̂, from a check to a message spin.
    rho: NDArray  # Of y, from a noise spin to a check.
    rho_hat: NDArray  # Of ŷ, from a check to a noise spin.


def draw(population: NDArray, count: int, rng: Generator) -> NDArray:
    """`count` rows of random members, each row as long as the population."""
    return population[rng.integers(population.size, size=(count, population.size))]


def ferromagnet(size: int) -> Populations:
    """Eq. 8: every spin is certain, and right."""
    return Populations(*np.ones((4, size)))


def saddle_step(model: Model, state: Populations, rng: Generator) -> Populations:
    """The populations after one sweep of the equations that make Eq. 6 stationary:

    x̂ = x₁…x_{K−1} · y₁…y_L        x = tanh(F_s ξ + Σ atanh x̂ over C − 1 checks)
    ŷ = x₁…x_K · y₁…y_{L−1}        y = tanh(F_τ ζ + Σ atanh ŷ over L − 1 checks)
    """
    K, C, L, f, p = model
    pi, rho = state.pi, state.rho
    xi, zeta = spins(pi.size, f), spins(rho.size, p)
    x_hat = draw(pi, K - 1, rng).prod(axis=0) * draw(rho, L, rng).prod(axis=0)
    y_hat = draw(pi, K, rng).prod(axis=0) * draw(rho, L - 1, rng).prod(axis=0)
    x = np.tanh(model.F_s * xi + draw(field(x_hat), C - 1, rng).sum(axis=0))
    y = np.tanh(model.F_tau * zeta + draw(field(y_hat), L - 1, rng).sum(axis=0))
    return Populations(pi=x, pi_hat=x_hat, rho=y, rho_hat=y_hat)


def saddle_point(model: Model, size: int, rng: Generator) -> Populations:
    """The solution reached from the priors and the nudge alone. For f = ½ that start is Eq. 9."""
    x = np.tanh(model.F_s * spins(size, model.f)) + NUDGE * rng.choice([-1, 1], size)
    y = np.tanh(model.F_tau * spins(size, model.p))
    state = Populations(pi=x, pi_hat=np.zeros(size), rho=y, rho_hat=np.zeros(size))
    history: list[float] = []
    while not has_settled(history):
        state = saddle_step(model, state, rng)
        history.append(np.mean(state.pi**2))
    return state


def overlap(model: Model, state: Populations, rng: Generator) -> float:
    """m = ⟨sign(F_s ξ + Σ atanh x̂ over all C checks)⟩."""
    xi = spins(state.pi.size, model.f)
    return np.sign(model.F_s * xi + draw(field(state.pi_hat), model.C, rng).sum(axis=0)).mean()


def free_energy(model: Model, state: Populations, rng: Generator) -> float:
    """−⟨ln Z⟩/N in nats: Eq. 6, with each integral as a mean over random members."""
    K, C, L, f, p = model
    pi, pi_hat, rho, rho_hat = state
    xi, zeta = spins(pi.size, f), spins(rho.size, p)

    def ln_one_plus_product(*factors: NDArray) -> float:
        return np.log(1 + np.vstack(factors).prod(axis=0)).mean()

    def ln_sum_over_spin(F: NDArray, hats: NDArray) -> float:
        up, down = (1 + hats).prod(axis=0) * np.exp(F), (1 - hats).prod(axis=0) * np.exp(-F)
        return np.log(up + down).mean()

    # For each message spin there are C/K checks and noise spins, and C and CL/K edges to them.
    checks = C / K * ln_one_plus_product(draw(pi, K, rng), draw(rho, L, rng))
    message_edges = C * ln_one_plus_product(pi, draw(pi_hat, 1, rng))
    noise_edges = C * L / K * ln_one_plus_product(rho, draw(rho_hat, 1, rng))
    message_spins = ln_sum_over_spin(model.F_s * xi, draw(pi_hat, C, rng))
    noise_spins = C / K * ln_sum_over_spin(model.F_tau * zeta, draw(rho_hat, L, rng))
    normalisation = C / K * np.log(2)  # A check holds with the probability (1 + Π x Π y)/2.
    return -(checks - message_edges - noise_edges + message_spins + noise_spins - normalisation)


# 4. The transitions. Each is the highest p at which the answer to one question is yes.


def saddle_retrieves(model: Model, size: int, rng: Generator) -> bool:
    return is_retrieved(overlap(model, saddle_point(model, size, rng), rng), model.f)


def ferromagnet_wins(model: Model, size: int, rng: Generator) -> bool:
    """Whether the blind start finds the ferromagnet, or else a solution of higher free energy."""
    state = saddle_point(model, size, rng)
    if is_retrieved(overlap(model, state, rng), model.f):
        return True
    rival = []
    for _ in range(30):  # Averaging over sweeps cuts the sampling noise of Eq. 6.
        state = saddle_step(model, state, rng)
        rival.append(free_energy(model, state, rng))
    return bool(free_energy(model, ferromagnet(size), rng) < np.mean(rival))


def ferromagnet_is_stable(model: Model) -> bool:
    """Whether small departures from Eq. 8 die out, as they always do in the paper's codes.

    Near Eq. 8 the Bhattacharyya parameters ⟨√(1 − x²)⟩ and ⟨√(1 − y²)⟩ add up at a check. They pass
    a spin only if it has just two checks, and are then multiplied by its prior's. Where this map
    turns unstable, as for (1,2,2), errors grow from zero, and `is_retrieved` would notice too late.
    """
    K, C, L, f, p = model
    through_message = 2 * np.sqrt(f * (1 - f)) if C == 2 else 0
    through_noise = 2 * np.sqrt(p * (1 - p)) if L == 2 else 0
    step = np.diag([through_message, through_noise]) @ [[K - 1, L], [K, L - 1]]
    return np.abs(np.linalg.eigvals(step)).max() < 1


def highest_p(holds: Callable, model: Model, size: int, rng: Generator) -> float | None:
    """The p up to which the ferromagnet is stable and `holds` says yes, by bisection; or None."""
    low, high = 0.0, 0.5
    while high - low > 0.0005:
        model = model._replace(p=(low + high) / 2)
        if ferromagnet_is_stable(model) and holds(model, size, rng):
            low = model.p
        else:
            high = model.p
    return (low + high) / 2 if low > 0 else None


def main(arguments: list[str] | None = None, size: int = 30_000, seed: int = 0) -> None:
    """Print the transitions, from populations of `size` members and codes of 2·`size` checks."""
    parser = argparse.ArgumentParser(description="The transitions of a regular MN code, as CSV.")
    for name, where in (("K", "a row of A"), ("C", "a column of A"), ("L", "a row of B")):
        parser.add_argument(name, type=int, help=f"ones in {where}")
    parser.add_argument("BIAS", type=float, nargs="?", default=0.5, help="chance of a 1 (0.5)")
    K, C, L, f = vars(parser.parse_args(arguments)).values()
    # A spin with one check is never certain. Beyond the other bounds the default size is too small.
    if not (1 <= K <= 30 and 2 <= C <= 30 and 2 <= L <= 30 and 0.01 <= f <= 0.99):
        parser.error("K must be from 1 to 30, C and L from 2 to 30, and BIAS from 0.01 to 0.99")
    print("transition,method,p")
    for transition, method, holds in (
        ("spinodal", "tap", tap_retrieves),
        ("spinodal", "monte_carlo", saddle_retrieves),
        ("thermodynamic", "monte_carlo", ferromagnet_wins),
    ):
        p = highest_p(holds, Model(K, C, L, f, p=np.nan), size, np.random.default_rng(seed))
        print(transition, method, "" if p is None else f"{p:.4f}", sep=",")


if __name__ == "__main__":
    main()
