"""The books of the default search, and the chunks that it hands out. `schedule.py` says which strategies get them.

The search goes in rounds of a few chunks. What a round tries follows from the seed and from the rounds before, with
work counted in ticks. So the cases do not depend on the number of workers, and the clock only ever cuts a search short.
"""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from random import Random

from karpcheck.core.definition import rules_of
from karpcheck.core.probes import Goal, GoalKind
from karpcheck.core.statement import ReductionStatement, Statement
from karpcheck.core.terms import Answer, Direction, Strand
from karpcheck.serial.json_values import JsonObject
from karpcheck.verify import tuning
from karpcheck.verify.cases.case import Limits
from karpcheck.verify.chunk import Aim, Chunk, Feedback, Start, Waiting
from karpcheck.verify.results.directions import ENOUGH_CASES
from karpcheck.verify.results.tally import Tally
from karpcheck.verify.schedule import (
    DECIDING,
    DRAWING,
    LISTING,
    SEEKING,
    STRATEGIES,
    WALKING,
    Progress,
    Shares,
    are_enough_draws,
    next_shares,
)
from karpcheck.verify.settings import LARGEST_SIZE, Settings
from karpcheck.verify.strategies.drawing import size_bands
from karpcheck.verify.strategies.guidance import Guidance, Tested
from karpcheck.verify.strategies.listing import Cursor, Enumeration
from karpcheck.verify.strategies.queues import Queue

_ANSWERS = (Answer.NO, Answer.YES)
_STRATEGY_OF = {Strand.EXHAUSTIVE: LISTING, Strand.GUIDED: WALKING, Strand.RARER: SEEKING}
_KNOWN_SOURCES = 12  # of each answer, the smallest; their neighbours are tried


@dataclass
class _State:
    """All that the plan remembers. A checkpoint holds it."""

    round: int = 0
    chunks: int = 0
    seconds: float = 0.0
    spent: dict[str, float] = field(default_factory=lambda: dict.fromkeys(STRATEGIES, 0.0))
    credit: dict[str, float] = field(default_factory=lambda: dict.fromkeys(STRATEGIES, 0.0))
    """The ticks that each strategy may still spend. One that overspends sits out some rounds."""
    spent_by_size: dict[str, float] = field(default_factory=dict)
    """On drawing, by the least size of each band."""
    too_slow_from: int = tuning.LARGEST_TIMED_SIZE + 1
    """The size from which the user's own code has hung."""
    known: dict[str, list] = field(default_factory=lambda: {answer: [] for answer in _ANSWERS})
    """For each answer, the smallest sources that seeking has found, each after its rank."""
    least_distance: float = 1.0
    spent_at_least_distance: float = 0.0
    """How near a source has come to breaking a claim, and the ticks that were spent by then."""
    wrong_answer_size: int | None = None
    """Once there is a wrong answer, only sources that could be a smaller one are tried."""
    last_round: int | None = None
    queues: dict[str, Queue] = field(default_factory=lambda: {answer: Queue() for answer in _ANSWERS})
    cursor: Cursor = field(default_factory=Cursor)
    guidance: Guidance = field(default_factory=Guidance)

    def dump(self) -> JsonObject:
        queues = {answer: dict(vars(queue)) for answer, queue in self.queues.items()}
        return {**vars(self), "queues": queues, "cursor": vars(self.cursor), "guidance": self.guidance.dump()}


def load_state(data: JsonObject) -> _State:
    """Returns a saved state. Raises `KeyError`, `TypeError` or `ValueError` if this code did not save it."""
    if not data:
        return _State()
    queues = {answer: Queue(**data["queues"][answer]) for answer in _ANSWERS}
    for queue in queues.values():
        queue.cases = [Waiting(*case) for case in queue.cases]
    parts: JsonObject = {
        "queues": queues,
        "cursor": Cursor(**data["cursor"]),
        "guidance": Guidance.load(data["guidance"]),
    }
    return _State(**data | parts)


class Plan:
    """Hands out the chunks of one entry, round by round, and learns from what they report."""

    def __init__(self, entry: int, statement: Statement, settings: Settings, tally: Tally) -> None:
        self._entry, self._statement, self._settings, self._tally = entry, statement, settings, tally
        self._state = state = load_state(tally.plan)
        self.started = time.monotonic() - state.seconds
        self.until = self.started + (settings.time or tuning.SEARCH_SECONDS)
        space = statement.space
        self._usual_size = space.default_size if space else -1
        largest_listed = LARGEST_SIZE if settings.time else self._usual_size + 2
        for_one_size = (settings.time * 1e6 if settings.time else tuning.LEAST_TICKS) / 4
        self._enumeration = (
            Enumeration(space, state.cursor, settings.shard, largest_listed, for_one_size) if space else None
        )
        self._largest = tuning.LARGEST_TIMED_SIZE if settings.time else tuning.LARGEST_DRAWN_SIZE
        if not settings.time and "random" not in statement.options and "random_sizes" in statement.options:
            self._largest = statement.options["random_sizes"][1]
        self._can_walk = bool(space and space.can_sample) and not statement.has_strategy
        self._can_draw = self._can_walk or statement.has_strategy

    def _shares(self) -> Shares:
        state, progress = self._state, self._progress()
        if state.wrong_answer_size is None or state.last_round is None:
            return next_shares(progress)
        could_be_smaller = progress.size_being_listed <= state.wrong_answer_size
        return {LISTING: 4} if could_be_smaller and state.round < state.last_round else {}

    def _progress(self) -> Progress:
        state, listing, spent = self._state, self._enumeration, sum(self._state.spent.values())
        scarce, urgent = self._answers_below(tuning.ENOUGH_OF_AN_ANSWER), self._urgent_answers()
        size_being_listed = listing.smallest_open_size() if listing else math.inf
        return Progress(
            is_timed=bool(self._settings.time),
            can_draw=self._can_draw,
            can_walk=self._can_walk,
            asks_no_oracle=self._statement.needs_no_oracle,
            claims_a_ratio=self._statement.wants_a_climb,
            spent=spent,
            spent_on_sources=spent - state.spent[DECIDING],
            has_drawn_enough=self._has_drawn_enough(),
            size_being_listed=size_being_listed,
            ticks_to_finish_that_size=listing.ticks_to_finish() if listing and size_being_listed < math.inf else 0,
            usual_size=self._usual_size,
            lacks_an_answer=bool(scarce),
            lacks_sources=any(not state.queues[answer].cases for answer in scarce),
            has_a_rare_answer=bool(self._wanted_answers()),
            urgent_allowance=state.queues[urgent[0]].next_allowance() if urgent else None,
            has_cases_to_decide=not urgent and bool(self._queues_worth_a_turn()),
            has_a_slope=state.guidance.has_a_slope(),
            is_getting_nearer=state.spent_at_least_distance > spent / 2,
            has_neglected_lines=bool(state.guidance.urgent(self._tested())),
        )

    def _has_drawn_enough(self) -> bool:
        tally = self._tally
        if self._statement.needs_no_oracle:
            return tally.counts[Answer.BUILT] >= tuning.ENOUGH_UNSOLVED
        counts = [count for size, count in tally.sizes_with(*_ANSWERS).items() if size > self._usual_size + 1]
        return are_enough_draws(tally.decided_at(Strand.RANDOM), counts)

    def _answers_below(self, count: float) -> list[Answer]:
        """Returns the answers that the entry should be tested on, and that have fewer cases than this."""
        return [
            answer for answer in _ANSWERS if self._tally.counts[answer] < count and not self._statement.is_one_sided
        ]

    def _wanted_answers(self) -> list[Answer]:
        """Returns the answers that the search still looks for.

        Where every instance is said to have a solution, one without would be a counterexample.
        """
        counts, rules = self._tally.counts, rules_of(self._statement.source)
        if self._statement.is_one_sided:
            return [Answer.NO] if rules.has_model and not rules.objective and not counts[Answer.NO] else []
        rare = tuning.RARE_ANSWER_SHARE * self._decided()
        return self._answers_below(max(rare, tuning.ENOUGH_OF_AN_ANSWER))

    def _urgent_answers(self) -> list[Answer]:
        """Returns the answers whose queues go before all other work, the most urgent first.

        A queue does so if its answer has few decided cases, or if it holds a suspect; see `_mark_suspects`. The one
        with the cheaper next case comes first. An answer with fewer cases may ask for more work, and so may a suspect.
        """
        queues, counts = self._state.queues, self._tally.counts
        lacking = _ANSWERS if self._decided() < ENOUGH_CASES else self._answers_below(2 * ENOUGH_CASES)
        weights = {answer: 1.0 + counts[answer] for answer in lacking if queues[answer].cases}
        weights |= {answer: 0.5 for answer in _ANSWERS if queues[answer].suspects()}
        work = {answer: min(queues[answer].next_allowance(), tuning.MOST_TICKS) for answer in weights}
        return sorted(weights, key=lambda answer: work[answer] * weights[answer])

    def _mark_suspects(self) -> None:
        """Lets small cases go first if their target should have a witness, and no forward map has shown one.

        A witness is mostly quick to find, and a no is slow to show. So such a target is suspect while it is undecided
        and most decided cases are larger.
        """
        statement = self._statement
        if isinstance(statement, ReductionStatement) and not statement.has_map(Direction.FORWARD):
            answer = Answer.NO if statement.is_flipped else Answer.YES
            self._state.queues[answer].suspect_below = self._tally.median_size()

    def _decided(self) -> int:
        return self._tally.counts[Answer.YES] + self._tally.counts[Answer.NO]

    def _queues_worth_a_turn(self) -> list[Queue]:
        """Returns the queues of undecided cases that get a turn.

        An entry with many decided cases needs only those that are smaller than most of them.
        """
        tally, scarce = self._tally, self._answers_below(tuning.ENOUGH_OF_AN_ANSWER)
        takes_all = self._decided() < tuning.FEW_CASES or self._settings.time or not self._can_draw
        small = max(tally.median_size(), self._usual_size)
        queues = {answer: queue for answer, queue in self._state.queues.items() if queue.cases}
        if any(answer in queues for answer in scarce):
            return [queues[answer] for answer in scarce if answer in queues]
        return [queue for queue in queues.values() if takes_all or queue.cases[0].size <= small]

    def next_round(self) -> list[Chunk]:
        """Returns the chunks of the next round. There are none when the search is over."""
        state = self._state
        chunks: list[Chunk] = []
        state.guidance.settle(self._tested())
        self._mark_suspects()
        if (distance := state.guidance.least_distance_to_a_limit()) < state.least_distance:
            state.least_distance, state.spent_at_least_distance = distance, sum(state.spent.values())
        for answer in _ANSWERS:
            state.queues[answer].decided_sizes = sorted(self._tally.sizes_with(answer))
        while not chunks and any((shares := self._shares()).values()):
            if time.monotonic() > self.until:
                has_done_little = sum(state.spent.values()) < tuning.LEAST_TICKS / 3
                if has_done_little and not (self._settings.time or self.is_finishing):
                    self._tally.cut_short = f"its {tuning.SEARCH_SECONDS:g} s were up before its plan was done"
                return []
            state.round += 1
            for strategy, count in shares.items():
                credit = min(state.credit[strategy], 0) + count * self._width() * tuning.CHUNK_TICKS
                # A round that leaves drawing out is urgent, and no strategy sits it out for having overspent.
                state.credit[strategy] = max(credit, 1) if count and DRAWING not in shares else credit
                chunks += self._chunks(strategy) if count else []
        return chunks

    def _width(self) -> int:
        """Returns the width of a round.

        A long search has wider rounds, which keep more workers busy, and gives each case more.
        """
        return min(1 + self._state.round // 40, 16) if self._settings.time else 1

    def _chunks(self, strategy: str) -> Iterator[Chunk]:
        state, (part, parts) = self._state, self._settings.shard
        is_few = self._tally.counts[Answer.YES] < tuning.FEW_CASES
        limits = Limits(
            ticks=tuning.CASE_TICKS * self._width(),
            solve_seconds=tuning.STEP_SECONDS * self._width(),
            target_witnesses=tuning.MANY_WITNESSES if is_few else tuning.TARGET_WITNESSES,
            tries_many_choices="choices" not in self._statement.options,
        )
        aim = Aim(common=frozenset(state.guidance.settled), hard_from=self._tally.hard_from())
        may_be_dear = strategy != LISTING or self._tally.counts[Answer.TOO_LARGE]
        if may_be_dear and isinstance(self._statement, ReductionStatement):
            aim = replace(aim, only_queues=self._decided() < tuning.ENOUGH_OF_AN_ANSWER)
        fill = {
            LISTING: self._listing,
            DRAWING: self._drawing,
            WALKING: self._walking,
            SEEKING: self._seeking,
            DECIDING: self._deciding,
        }
        credit = state.credit[strategy]
        if strategy == DECIDING and credit > 0:
            # Waiting cases are dear, so they go out two at a time, which keeps two workers busy.
            credit = max(credit, 2 * tuning.CHUNK_TICKS)
        while credit > 0:
            blank = Chunk(self._entry, state.chunks * parts + part - 1, Strand.RANDOM, limits=limits, aim=aim)
            if (chunk := fill[strategy](blank, aim)) is None:
                # A strategy that has nothing to try must not keep the search going for ever.
                state.spent[strategy] += credit / 4
                return
            state.chunks += 1
            # The last chunk of a size is short, but sending it still costs something.
            credit -= tuning.CHUNK_TICKS * (max(len(chunk.codes) / state.cursor.length, 0.1) if chunk.codes else 1)
            yield chunk

    def _listing(self, blank: Chunk, aim: Aim) -> Chunk | None:
        if not self._enumeration or (batch := self._enumeration.take()) is None:
            return None
        return replace(blank, strand=Strand.EXHAUSTIVE, size=batch.size, start=batch.start, codes=batch.codes)

    def _drawing(self, blank: Chunk, aim: Aim) -> Chunk | None:
        """Returns a chunk of drawn sources.

        The sizes that have had the least work come next, and among those the smallest.
        """
        spent, listed = self._state.spent_by_size, self._tally.listed_size()
        bands = size_bands(tuning.SMALLEST_DRAWN_SIZE, min(self._largest, self._state.too_slow_from - 1))

        def work_so_far(band: range) -> float:
            """Returns the weighted work on these sizes.

            A size needs less if it is listed or mostly given up, and each large size adds less that is new.
            """
            weight = 1 if listed < band.start < aim.hard_from else 3
            return spent.get(str(band.start), 0) * weight * max(1, band.start / tuning.LARGEST_USUAL_SIZE) ** 2

        band = min(bands, key=work_so_far)
        spent[str(band.start)] = spent.get(str(band.start), 0) + tuning.CHUNK_TICKS
        is_large = band.start > tuning.LARGEST_USUAL_SIZE and self._can_walk
        strand = Strand.LARGE if is_large else Strand.RANDOM
        if self._statement.needs_no_oracle and self._can_walk and band.start > self._usual_size + 1:
            strand = Strand.UNSOLVED
        limits = blank.limits._replace(ticks=blank.limits.ticks / 4) if is_large else blank.limits
        return replace(blank, strand=strand, limits=limits, aim=replace(aim, sizes=band))

    def _walking(self, blank: Chunk, aim: Aim) -> Chunk | None:
        rng = Random(f"{self._settings.seed}/goals/{blank.number}")
        is_late = sum(self._state.spent.values()) > tuning.LEAST_TICKS and not self._settings.time
        only_urgent = is_late and bool(self._state.guidance.urgent(self._tested()))
        if (start := self._state.guidance.pick(rng, self._tested(), only_urgent=only_urgent)) is None:
            return None
        limits = blank.limits._replace(ticks=blank.limits.ticks / 3)
        return replace(blank, strand=Strand.GUIDED, limits=limits, aim=replace(aim, start=start))

    def _seeking(self, blank: Chunk, aim: Aim) -> Chunk | None:
        """Returns a chunk that seeks a rare answer.

        The smallest sources with an answer have the easiest targets, so the sizes grow only slowly.
        """
        scarce = self._answers_below(tuning.ENOUGH_OF_AN_ANSWER)
        if not (answers := scarce or self._wanted_answers()):
            return None
        wanted = answers[self._state.chunks % len(answers)]
        growth = min(int(self._state.spent[SEEKING] / tuning.CHUNK_TICKS / 3), 12)
        largest = min(self._usual_size + 1 + growth, self._largest)
        sizes = range(min(tuning.SMALLEST_DRAWN_SIZE, largest), largest + 1)
        known = [source for _, source in self._state.known[wanted]]
        aim = replace(aim, sizes=sizes, wanted=wanted, known=known, is_scarce=wanted in scarce)
        # While no source has the answer, most chunks go on with the walk of one size.
        goal, rng = Goal(GoalKind.ANSWER, "", wanted), Random(f"{self._settings.seed}/seeking/{blank.number}")
        ends = self._state.guidance.walk_ends.get(goal, {})
        if not known and ends and rng.random() < 2 / 3:
            size = rng.choice(sorted(ends))
            aim = replace(aim, start=Start(goal, size, ends[size].source))
        return replace(blank, strand=Strand.RARER, aim=aim)

    def _deciding(self, blank: Chunk, aim: Aim) -> Chunk | None:
        urgent = [self._state.queues[answer] for answer in self._urgent_answers()]
        if not (queues := urgent[:1] or self._queues_worth_a_turn()):
            return None
        # The queue with the cheaper case goes first, but at equal cost the two take turns.
        queue = min(queues[:: 1 if self._state.chunks % 2 else -1], key=Queue.next_allowance)
        seconds = self._settings.seconds_for_a_solve(max(self.until - time.monotonic() - 1, 1))
        # Work that the ticks miss must not take the time of a much larger allowance.
        seconds = min(seconds, tuning.STEP_SECONDS * max(queue.next_allowance() / tuning.CASE_TICKS, 1))
        limits = blank.limits._replace(seconds=seconds, solve_seconds=math.inf)
        return replace(blank, strand=Strand.RARER, limits=limits, aim=Aim(waiting=queue.take(), common=aim.common))

    def _tested(self) -> Tested:
        return Tested(
            by_line=self._tally.by_line,
            cases=self._decided(),
            drawn_by_line=self._tally.drawn_by_line,
            drawn=self._tally.decided_at(Strand.RANDOM),
            has_two_answers=not self._statement.is_one_sided and not self._answers_below(tuning.ENOUGH_OF_AN_ANSWER),
            usual_size=self._usual_size,
            listed_size=self._enumeration.complete_in_one_labelling() if self._enumeration else -1,
            largest_size=self._largest,
        )

    def learn(self, chunk: Chunk, feedback: Feedback | None) -> None:
        """Learns from a chunk's result. Without feedback, the chunk was dropped when the time was up."""
        state, aim = self._state, chunk.aim or Aim()
        if self._enumeration and chunk.strand is Strand.EXHAUSTIVE:
            self._enumeration.learn(chunk, feedback)
        if aim.waiting:
            state.queues[aim.waiting[0].answer].learn(chunk, feedback or Feedback())
        if feedback is None:
            return
        strategy = DECIDING if aim.waiting else _STRATEGY_OF.get(chunk.strand, DRAWING)
        ticks = feedback.ticks + (tuning.LEAST_TICKS / 10 if feedback.late or feedback.lost_at is not None else 0)
        state.credit[strategy] -= ticks
        state.spent[strategy] += ticks
        state.guidance.learn(feedback)
        for case in () if aim.waiting else feedback.waiting:
            if not (case.fingerprint in state.queues[case.answer].tried or self._tally.is_solved(case.fingerprint)):
                state.queues[case.answer].add(case)
        if aim.wanted:
            found = {repr(source): (rank, source) for rank, source in (*state.known[aim.wanted], *feedback.found)}
            state.known[aim.wanted] = sorted(found.values(), key=lambda pair: pair[0])[:_KNOWN_SOURCES]
        if strategy == DRAWING:
            state.spent_by_size[str(aim.sizes[0])] += ticks - tuning.CHUNK_TICKS
        if chunk.strand is Strand.LARGE and feedback.lost_at is not None:
            state.too_slow_from = min(
                state.too_slow_from, max(feedback.lost_at * 2 // 3, tuning.LARGEST_USUAL_SIZE + 1)
            )

    def finish(self, size: int) -> None:
        """From now on, lists only what could be a smaller counterexample than one of this size."""
        self._state.wrong_answer_size = size
        self._state.last_round = self._state.last_round or self._state.round + tuning.FINISHING_ROUNDS

    @property
    def is_finishing(self) -> bool:
        return self._state.last_round is not None

    def save(self) -> None:
        """Puts the plan's state into the tally."""
        self._state.seconds = time.monotonic() - self.started
        self._tally.plan = self._state.dump()
        self._tally.reached["listed"] = self._enumeration.complete() if self._enumeration else -1
        self._tally.reached["complete"] = self._tally.listed_size()
