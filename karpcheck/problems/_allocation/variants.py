"""The allocation problems: complete, Pareto-efficient or of high welfare; weakly or strongly envy-free."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import ClassVar

from karpcheck.core.definition import Definition, Traits, register
from karpcheck.core.inheritance import is_built_in, overridden_names, owner_of
from karpcheck.core.model.builder import Builder, Decoder
from karpcheck.core.protocols.rules import Rules
from karpcheck.declarations.methods import rules_for
from karpcheck.declarations.problem import name_of
from karpcheck.declarations.shaped import has_method
from karpcheck.errors import InputError
from karpcheck.problems._allocation.bundles import Bundles, worth
from karpcheck.problems._allocation.enumeration import allocations
from karpcheck.problems._allocation.fairness import best_values, describe_allocation, flaw_of, welfare_of
from karpcheck.problems._allocation.forms import complete_graph, expanded, with_fields
from karpcheck.problems._allocation.instance import Allocation
from karpcheck.problems._allocation.model import Holdings, merge_like_resources, order_twins, with_even_blocks
from karpcheck.problems._allocation.mutations import AllocationMutations
from karpcheck.problems._allocation.pareto import Improvement, Utilities, forbid_dominated, utilities
from karpcheck.problems._allocation.space import Allocations
from karpcheck.problems._allocation.storage import AllocationImporter, AllocationStorage
from karpcheck.problems._allocation.view import AllocationView
from karpcheck.serial.json_values import as_integer


class _Fair(Allocation):
    """An allocation problem that has the fairness model."""

    _beaten_by: tuple[Utilities, ...] = ()
    _least_welfare = 0

    def model(self, model: Builder) -> Decoder:
        instance = with_even_blocks(self)
        if model.break_symmetry:
            instance, split = merge_like_resources(instance)
        holdings = Holdings(instance, model, self._least_welfare)
        for better in self._beaten_by:
            forbid_dominated(holdings, better)
        if not model.break_symmetry or not holdings.shares:
            return holdings.bundles
        order_twins(holdings)
        return lambda values: split(holdings.bundles(values))


class _Complete(_Fair):
    """The allocation has to hand out every resource."""

    goal = "complete"


class _Efficient(_Fair):
    """The allocation has to be Pareto-efficient."""

    goal = "efficient"

    def beats(self, rival: Bundles, witness: Bundles) -> bool:
        """Says whether the rival, fair or not, leaves nobody worse off and somebody better."""
        return Improvement.over(self, witness).check(rival)


@dataclass
class _Welfare(_Fair):
    """The allocation has to reach a welfare."""

    welfare: int | None = None
    goal: ClassVar[str] = "welfare"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.welfare is not None:
            self.welfare = as_integer(self.welfare, "welfare")


class CGEF(_Complete):
    """Can all resources be handed out so that nobody envies an agent whom they watch?

    A witness is a dict from agent to resource to copies.
    """


class CSGEF(_Complete):
    """Can all resources be handed out so that everyone strictly prefers their bundle to each one watched?

    A witness is a dict from agent to resource to copies.
    """

    strict = True


class EGEF(_Efficient):
    """Is some Pareto-efficient allocation free of envy along the arcs?

    A witness is a dict from agent to resource to copies.
    """


class ESGEF(_Efficient):
    """Is some Pareto-efficient allocation strongly free of envy along the arcs?

    A witness is a dict from agent to resource to copies.
    """

    strict = True


class WGEF(_Welfare):
    """Does an allocation that is free of envy along the arcs reach `welfare`, by default the best of all?

    A witness is a dict from agent to resource to copies.
    """


class WSGEF(_Welfare):
    """`WGEF` with strong envy-freeness.

    A witness is a dict from agent to resource to copies.
    """

    strict = True


class EEF(_Efficient):
    """Is some Pareto-efficient allocation free of envy among all pairs of agents?

    A witness is a dict from agent to resource to copies.
    """

    def __post_init__(self) -> None:
        if self.blocks:
            raise InputError("EEF has no attention graph, and so no blocks")
        self.arcs = complete_graph(list(self.valuations))
        super().__post_init__()


class _Pareto:
    """An allocation's rivals are those that dominate it."""

    climbs = True

    def challenge(self, instance: _Fair, witness: Bundles) -> Improvement:
        return Improvement.over(instance, witness)

    def refined(self, instance: _Fair, current: _Fair, rival: Bundles) -> _Fair:
        return with_fields(current, _beaten_by=(*current._beaten_by, utilities(with_even_blocks(instance), rival)))

    def shortlist(self, current: _Fair, round: int) -> _Fair | None:
        """Returns the question for allocations that lose little welfare.

        The less one loses, the fewer can dominate it.
        """
        lost = 4**round // 3**round + round - 1
        needed = worth(best_values(current), current.resources) - lost
        return with_fields(current, _least_welfare=needed) if needed > 0 else None

    def defeat(self, instance: _Fair, rival: Bundles) -> str:
        return f"it is dominated by {describe_allocation(rival)}"


class _WelfareThreshold:
    """Lets `solve` search for the highest welfare."""

    name = "welfare"

    def ceiling(self, instance: _Welfare) -> int:
        return worth(best_values(instance), instance.resources)

    def value(self, instance: _Welfare, witness: Bundles) -> int:
        return welfare_of(instance, witness)

    def asking(self, instance: _Welfare, value: int | None) -> _Welfare:
        return with_fields(instance, welfare=value)


class _AllocationRules(Rules):
    """Says which envy or which count spoils an allocation."""

    def __init__(self, problem: type[Allocation]) -> None:
        super().__init__(problem)
        self.rivalry = _Pareto() if problem.goal == "efficient" else None
        self.threshold = _WelfareThreshold() if problem.goal == "welfare" else None

    def for_subclass(self, subclass: type) -> Rules | None:
        if has_method(subclass, "witness"):
            return None
        if unusable := sorted(overridden_names(subclass, self.problem) & {"minimize", "maximize", "rival", "beats"}):
            raise InputError(
                f"{subclass.__name__} has its own `{unusable[0]}`, so it needs a method `witness` that returns a shape"
            )
        return _AllocationRules(subclass)

    def flaw(self, instance: Allocation, witness: Bundles) -> str | None:
        if is_built_in(owner_of(self.problem, "check") or object):
            return flaw_of(instance, witness)
        return super().flaw(instance, witness)

    def candidates(self, instance: Allocation) -> Iterable[Bundles]:
        if self._has_outgrown_candidates:
            return allocations(list(expanded(instance).valuations), instance.resources, complete=False)
        return instance.candidates()


def _defined(problem: type[Allocation], name: str) -> Definition:
    def for_subclass(subclass: type) -> Definition:
        return replace(_defined(subclass, name_of(subclass)), rules=rules_for(subclass))

    all_watch_all = issubclass(problem, EEF)
    keys = ("valuations", "resources") if all_watch_all else ("valuations", "resources", "arcs", "blocks")
    return Definition(
        name=name,
        problem=problem,
        rules=_AllocationRules(problem),
        storage=AllocationStorage(problem, (*keys, "welfare") if problem.goal == "welfare" else keys),
        view=AllocationView(name, all_watch_all=all_watch_all),
        mutations=AllocationMutations(),
        importer=AllocationImporter(all_watch_all=all_watch_all),
        space=Allocations(problem, graphs="none" if all_watch_all else "any"),
        for_subclass=for_subclass,
        traits=Traits(yields_name=False),
    )


register(_defined(CGEF, "c-gef"))
register(_defined(CSGEF, "c-sgef"))
register(_defined(EGEF, "e-gef"))
register(_defined(ESGEF, "e-sgef"))
register(_defined(WGEF, "w-gef"))
register(_defined(WSGEF, "w-sgef"))
register(_defined(EEF, "eef"))
