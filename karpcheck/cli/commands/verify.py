"""`karpcheck verify`"""

from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from karpcheck.cli import options as o
from karpcheck.cli.file_options import with_file_options
from karpcheck.errors import InputError

if TYPE_CHECKING:
    from karpcheck.formats.instances import Request


@with_file_options
def verify(
    entries: o.Entries = None,
    max_size: o.MaxSize = None,
    random: o.Random = None,
    time: Annotated[
        float | None, Option("--time", metavar="S", help="Search each entry for S seconds, deeper and deeper.")
    ] = None,
    keep_going: Annotated[bool, Option("--keep-going", help="Go on after a wrong answer is found.")] = False,
    strict: Annotated[bool, Option("--strict", help="A pass with a warning is inconclusive: exit code 3.")] = False,
    seed: o.Seed = 0,
    inputs: Annotated[
        list[str] | None,
        Option("--input", metavar="FILE", help="These instances and no others. Repeatable; - is standard input."),
    ] = None,
    *,
    request: "Request",
    cross_check: Annotated[
        float | None,
        Option(
            "--cross-check", metavar="F", help="The share of cases that the other oracles solve too. [default: 0.02]"
        ),
    ] = None,
    oracle: o.Oracle = None,
    certify: o.Certify = False,
    timeout: Annotated[
        float | None, Option("--timeout", metavar="S", help="Seconds for each solve. [default: 10, or 30 with --input]")
    ] = None,
    jobs: o.Jobs = None,
    out: o.Out = None,
    resume: Annotated[bool, Option("--resume", help="Go on from the checkpoint in --out.")] = False,
    shard: Annotated[str, Option("--shard", metavar="I/N", help="Run the I-th of N parts, for `merge`.")] = "1/1",
    scheduler: Annotated[
        str | None, Option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster, which you must trust.")
    ] = None,
    junit: o.Junit = None,
    every_row: o.EveryRow = False,
    as_json: o.Json = False,
) -> None:
    """Search for counterexamples.

    With no name, it checks the whole catalogue. Without --time, --max-size, --random and --input, the search of an
    entry ends within a minute.

    \b
    karpcheck verify clique-to-wgef --max-size 7
    karpcheck verify my_proof.py --out run
    karpcheck verify clique-to-wgef --input graph.col --k 5
    """
    from karpcheck.cli import verify_run
    from karpcheck.runs.junit import forget_junit
    from karpcheck.runs.loading import select
    from karpcheck.runs.lock import locked
    from karpcheck.verify.search import Search
    from karpcheck.verify.settings import CASE_SECONDS, DEFAULT_CROSS_CHECK, INPUT_SECONDS, Settings

    part, _, parts = shard.partition("/")
    if not (part.isdecimal() and parts.isdecimal()):
        raise InputError(f"--shard takes I/N, such as 2/8, not {shard!r}")
    if resume and out is None:
        raise InputError("--resume needs the --out of the run to go on with")
    if inputs and (max_size or random):
        raise InputError("--input means these instances and no others, so it does not go with --max-size or --random")
    if not inputs and (request.options or request.format is not None or request.columns is not None):
        raise InputError("--k, --bins, --graph, --input-format and --columns say how to read --input, which is missing")
    usual_timeout = INPUT_SECONDS if inputs else CASE_SECONDS
    settings = Settings(
        max_size=max_size,
        random=random,
        seed=seed,
        cross_check=DEFAULT_CROSS_CHECK if cross_check is None else cross_check,
        timeout=usual_timeout if timeout is None else timeout,
        is_timeout_given=timeout is not None,
        oracle=oracle,
        certify=certify,
        shard=(int(part), int(parts)),
        time=time,
        keep_going=keep_going,
        strict=strict,
    )
    with locked(out):
        forget_junit(junit)
        selection, given = select(entries or []), None
        if inputs:
            selection, given = verify_run.with_inputs(selection, inputs, request, named=bool(entries))
        search = Search(selection.statements, settings, given)
        outputs = verify_run.Outputs(out=out, junit=junit, as_json=as_json, every_row=every_row)
        run = verify_run.Run(selection, search, o.cores(jobs), outputs)
        run.sweep(resume=resume, scheduler=scheduler)
        raise Exit(run.conclude())
