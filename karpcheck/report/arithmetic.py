"""Who values what, and the sums that show whether an allocation is fair, for checking by hand."""

from karpcheck.problems._allocation.bundles import Bundle, Bundles, Valuation, describe_bundle, owner, worth
from karpcheck.problems._allocation.instance import Allocation
from karpcheck.report.markup import Html, join, table, tag

_MOST_ROWS = 60
_MOST_NAMES = 10


def _sum(valuation: Valuation, bundle: Bundle) -> str:
    parts = [f"{copies}·{valuation[r]}" for r, copies in bundle.items() if copies and valuation.get(r)]
    return f"{' + '.join(parts)} = {worth(valuation, bundle)}" if parts else "0"


def _values(instance: Allocation) -> Html:
    groups: dict[tuple[int, ...], list[str]] = {}
    for agent, valuation in instance.valuations.items():
        groups.setdefault(tuple(valuation.get(r, 0) for r in instance.resources), []).append(str(agent))
    rows = [
        [", ".join(names[:_MOST_NAMES]) + f" and {len(names) - _MOST_NAMES} more" * (len(names) > _MOST_NAMES), *values]
        for values, names in groups.items()
    ]
    return table(
        ["value to", *instance.resources], [*rows[:_MOST_ROWS], [tag("i", "copies"), *instance.resources.values()]]
    )


def arithmetic(instance: Allocation, bundles: Bundles) -> Html:
    parts = [_values(instance)]
    if not bundles:
        return join(parts)
    rows, silent = [], 0
    for tail, head, mine, theirs in instance._bundles_along_arcs(bundles):
        valuation = instance.valuations[owner(tail)]
        own, seen = worth(valuation, mine), worth(valuation, theirs)
        if not seen and not instance.strict:
            silent += 1
            continue
        sign = ">" if own > seen else "=" if own == seen else "<"
        verdict = "fine" if own >= seen + instance.strict else tag("b", "envy", class_="refuted")
        arc = f"{tail}\N{NO-BREAK SPACE}→\N{NO-BREAK SPACE}{head}"
        rows.append([arc, _sum(valuation, mine), sign, _sum(valuation, theirs), verdict])
    if rows:
        parts.append(table(["arc", "own bundle (copies·value)", "", "watched bundle", ""], rows[:_MOST_ROWS]))
    remarks = [f"The allocation: {instance._describe(bundles)}."]
    remarks += [f"{len(rows) - _MOST_ROWS} more arcs are not listed."] * (len(rows) > _MOST_ROWS)
    remarks += [f"On every {'other ' * bool(rows)}arc the watched bundle is worth 0 to the watcher."] * bool(silent)
    for block, runs in instance._runs(bundles).items():
        if (values := {worth(instance.valuations[block], bundle) for _, bundle in runs}) != {0}:
            remarks.append(f"Each agent of {block} values its bundle at {' or '.join(map(str, sorted(values)))}.")
    if instance.goal == "welfare":
        remarks.append(f"The welfare is {instance._welfare_of(bundles)}, and {instance._threshold()} is needed.")
    if instance.goal == "complete":
        flaw = instance._supply_flaw(bundles)
        remarks.append(
            f"It is not complete: {flaw}." if flaw else f"All is handed out: {describe_bundle(instance.resources)}."
        )
    return join([*parts, tag("p", " ".join(remarks))])
