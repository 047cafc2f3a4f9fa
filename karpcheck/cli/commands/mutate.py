"""`karpcheck mutate`"""

from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from karpcheck.cli import options as o
from karpcheck.cli import terminal


def mutate(
    entries: o.Entries = None,
    max_size: o.MaxSize = None,
    random: o.Random = None,
    seed: o.Seed = 0,
    timeout: Annotated[float, Option("--timeout", metavar="S", help="Seconds for each solve.")] = 1.0,
    jobs: o.Jobs = None,
    out: Annotated[Path | None, Option("--out", metavar="DIR", help="Save mutation.json here.")] = None,
    as_json: o.Json = False,
) -> None:
    """See which small changes to a construction the search catches.

    With no name, it takes each construction of the catalogue that passes, once.

    \b
    karpcheck mutate clique-to-wgef
    """
    from karpcheck._version import FORMAT
    from karpcheck.mutate import VERDICTS, is_distinct_and_sound, mutants_of
    from karpcheck.runs.loading import select
    from karpcheck.serial.amounts import amount
    from karpcheck.serial.atomic_write import write_json
    from karpcheck.verify.settings import Settings

    statements = [s for s in select(entries or []).statements if entries or is_distinct_and_sound(s)]
    settings = Settings(
        max_size=max_size,
        random=random,
        seed=seed,
        cross_check=0,
        timeout=timeout,
        is_timeout_given=True,
        stop_at_wrong_answer=True,
    )
    reports = []
    for statement in statements:
        reports.append(report := mutants_of(statement, settings, o.cores(jobs)))
        if not as_json:
            terminal.paragraph(f"{statement.name}, searching {report['space']}")
            terminal.table(["change", "caught by"], [[m["change"], VERDICTS[m["verdict"]]] for m in report["mutants"]])
            if report["left_out"]:
                terminal.paragraph(
                    f"Left out, since the problem's own code fails on them: {'; '.join(report['left_out'])}."
                )
            print(flush=True)
    totals = {verdict: sum(report["totals"][verdict] for report in reports) for verdict in VERDICTS}
    data = {"format": FORMAT, "type": "mutation", "totals": totals, "entries": reports}
    if out:
        write_json(out / "mutation.json", data)
    if as_json:
        terminal.say_json(data)
    else:
        terminal.paragraph(
            f"{amount(sum(totals.values()), 'mutant')}: {totals['answers']} caught by answers, "
            f"{totals['maps-or-promises']} only by maps or promises, {totals['survived']} survived, "
            f"{totals['unknown']} unknown."
        )
        if totals["survived"]:
            terminal.paragraph("A mutant that survives is harmless, or it is beyond this search.")
    raise Exit(3 if totals["unknown"] else 0)
