"""How far and how carefully a run searches."""

import math
from dataclasses import dataclass
from numbers import Real

from karpcheck.core.definition import rules_of
from karpcheck.core.statement import DEFAULT_RANDOM, Statement
from karpcheck.errors import InputError
from karpcheck.serial.amounts import amount
from karpcheck.serial.json_values import as_integer
from karpcheck.solvers.oracles import load_oracle

DEFAULT_CROSS_CHECK = 0.02  # share of cases; Z3 is some fifty times slower than the first oracle
CASE_SECONDS = 10.0  # for one solve; generated cases take milliseconds
INPUT_SECONDS = 30.0  # for one solve on a user's file, which may be a real benchmark
LARGEST_SIZE = 30  # no space can be listed that far


def require_seconds(seconds: float, name: str = "timeout") -> None:
    if not isinstance(seconds, Real) or not 0 < seconds < math.inf:
        raise InputError(f"{name}: expected a positive number of seconds, found {seconds!r}")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Everything that a run's result depends on. None leaves the choice to each entry."""

    max_size: int | None = None
    random: int | None = None
    seed: int = 0
    cross_check: float = DEFAULT_CROSS_CHECK
    timeout: float = CASE_SECONDS
    is_timeout_given: bool = False
    """Whether the user chose the timeout. If not, a hard case may get more time."""
    oracle: str | None = None
    certify: bool = False
    shard: tuple[int, int] = (1, 1)
    time: float | None = None
    keep_going: bool = False
    strict: bool = False
    stop_at_wrong_answer: bool = False
    """At the very first, where nobody needs the smallest."""
    replayed_choices: int | None = None

    def __post_init__(self) -> None:
        if self.max_size is not None and as_integer(self.max_size, "max size", 0) > LARGEST_SIZE:
            raise InputError(f"max size: no search of every instance ends beyond size {LARGEST_SIZE}")
        if self.random is not None:
            as_integer(self.random, "random", 0)
        as_integer(self.seed, "seed")
        if not isinstance(self.cross_check, Real) or not 0 <= self.cross_check <= 1:
            raise InputError(f"cross-check: expected a share from 0 to 1, found {self.cross_check}")
        require_seconds(self.timeout)
        if self.time is not None:
            require_seconds(self.time, "time")
        if self.oracle is not None:
            load_oracle(self.oracle)
        if not 1 <= self.shard[0] <= self.shard[1]:
            raise InputError(f"shard: expected I/N with I from 1 to N, found {self.shard[0]}/{self.shard[1]}")

    def seconds_for_a_solve(self, left: float) -> float:
        """Returns the limit of a solve that may take all the time that is left, unless the user gave a timeout."""
        return min(left, self.timeout) if self.is_timeout_given else left

    def plans(self, statement: Statement) -> bool:
        """Says whether an entry without given instances follows a plan, and not a fixed list of cases."""
        if self.max_size is not None or self.random is not None:
            return False
        return self.time is not None or statement.wants_a_full_search()


@dataclass(frozen=True)
class FixedList:
    """A fixed list of cases: the settings, resolved for one entry."""

    max_size: int
    random: int
    random_sizes: tuple[int, int]

    @classmethod
    def of(cls, statement: Statement, settings: Settings) -> "FixedList":
        options, space = statement.options, statement.space
        random = options.get("random", DEFAULT_RANDOM) if settings.random is None else settings.random
        if space is None:
            return cls(0, random, (0, 0))
        usual = options.get("max_size", space.default_size)
        max_size = usual if settings.max_size is None else settings.max_size
        low, high = space.random_sizes
        if not all(rules_of(problem).has_model for problem in statement.problems()):
            # Brute force is the only oracle here.
            high = min(high, low + 2)
        low, high = options.get("random_sizes", (low, high))
        shift = max(0, max_size - usual)
        return cls(max_size, random * space.can_sample, (low + shift, max(low + shift, high)))

    def describe(self, statement: Statement, seed: int) -> str:
        parts = [statement.space.describe(self.max_size)] if statement.space and self.max_size else []
        if self.random:
            low, high = self.random_sizes
            sizes = f"of size {low} to {high}" if low < high else f"of size {low}"
            origin = "from a Hypothesis strategy" if statement.has_strategy else sizes
            parts.append(f"{amount(self.random, 'random instance')} {origin}, seed {seed}")
        return "; ".join(parts) or "nothing"
