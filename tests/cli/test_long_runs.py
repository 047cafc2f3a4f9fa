"""Interruptions, with real signals and real processes."""

import contextlib
import errno
import importlib
import json
import os
import signal
import sys
import time
from types import SimpleNamespace

import psutil
import pytest
from helpers import FAULTY, HEAD
from processes import SEARCH, are_gone, counted, start, wait_for, without_files

from karpcheck.cli import terminal, verify_run
from karpcheck.runs import checkpoint


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_resume_after_a_signal_loses_and_repeats_nothing(tmp_path, cli, undisturbed, how):
    run = start(tmp_path, "verify", "slow.py", *SEARCH, "--out", "run")
    wait_for(lambda: counted(tmp_path / "run"))
    workers = run.children()
    # A terminal sends Ctrl-C to the whole group. A kill hits the run alone, and its workers have to follow.
    (os.killpg if how == signal.SIGINT else os.kill)(run.pid, how)
    assert run.wait() == (130 if how == signal.SIGINT else -9)
    assert workers
    assert are_gone(workers)
    assert 0 < counted(tmp_path / "run") < 1500
    assert without_files(cli("verify", "slow.py", *SEARCH, "--out", "run", "--resume").json["entries"]) == undisturbed


def test_an_interrupt_that_reaches_only_the_solvers_changes_nothing(tmp_path):
    run = start(tmp_path, "verify", "clique-to-wgef", *SEARCH, "--out", "run")
    wait_for(lambda: counted(tmp_path / "run"))
    workers = run.children()
    assert workers
    while run.poll() is None:
        for worker in workers:
            with contextlib.suppress(psutil.NoSuchProcess):
                worker.send_signal(signal.SIGINT)
        time.sleep(0.002)
    assert run.returncode == 0
    assert json.loads(run.stdout.read())["entries"][0]["cases"] == 1500


def test_a_run_that_is_suspended_beyond_its_time_limit_loses_no_case(tmp_path, write):
    body = """
    if source.k == len(source.graph) == 1:
        with open("entered", "x"):
            for _ in range(50):
                time.sleep(0.01)
    return source
"""
    write("f.py", f"import time\n{HEAD}@kc.reduction\ndef same(source: Clique) -> Clique:{body}")
    run = start(tmp_path, "verify", "f.py", "--max-size", 1, "--random", 0, "--timeout", 1, "--json")
    wait_for((tmp_path / "entered").exists)
    os.killpg(run.pid, signal.SIGSTOP)
    time.sleep(2.5)
    os.killpg(run.pid, signal.SIGCONT)
    # A case that was lost and run again would find its file there, and fail.
    assert json.loads(run.communicate(timeout=90)[0])["entries"][0]["status"] == "passed"


def test_resume_after_a_full_disk(tmp_path, cli, undisturbed, monkeypatch):
    synced = []

    def fills_up(descriptor):
        synced.append(descriptor)
        if len(synced) > 10:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch:
        patch.setattr(verify_run, "_SAVE_EVERY_SECONDS", 0)
        patch.setattr(os, "fsync", fills_up)
        ran = cli("verify", "quick.py", *SEARCH, "--out", "run")
    assert (ran.code, "No space left" in ran.err) == (2, True)
    assert sorted(os.listdir(tmp_path / "run")) == [checkpoint.NAME, "findings", "results.json"]
    assert counted(tmp_path / "run") == 50
    assert without_files(cli("verify", "quick.py", *SEARCH, "--out", "run", "--resume").json["entries"]) == undisturbed


def test_resume_refuses_other_code_or_settings(cli, write):
    write("f.py", FAULTY)
    cli("verify", "f.py", "--out", "run")
    assert "differs in its seed" in cli("verify", "f.py", "--out", "run", "--resume", "--seed", 1).err
    write("f.py", FAULTY + "# changed\n")
    assert "differs in its code" in cli("verify", "f.py", "--out", "run", "--resume").err


@pytest.mark.parametrize("above", ["os.path.join(os.path.dirname(__file__), '..')", "str(Path(__file__).parents[1])"])
def test_resume_sees_a_change_in_a_module_from_another_folder(command, write, above):
    write("sub/f.py", f"import os, sys\nfrom pathlib import Path\nsys.path.append({above})\nimport common\n{FAULTY}")
    write("common.py", "")
    assert command("verify", "sub/f.py", "--out", "run").code == 1
    write("common.py", "# changed\n")
    assert "differs in its code" in command("verify", "sub/f.py", "--out", "run", "--resume").err


@pytest.mark.parametrize(
    ("whole", "damaged"),
    [
        ('"shard": [1, 1]', '"shard": null'),
        ('["f.py:complement"]', "[7]"),
        ('"input_counts": [null]', '"input_counts": []'),
        ('"finished": true', '"finished": "no"'),
        ('"unknown": 0,', ""),
        ('"unknown": 0', '"unknown": -1'),
        ('"kind": "answer"', '"kind": "other"'),
        ('"seed": 0,\n     "chunk"', '"seed": null, "chunk"'),
        ('"stopped": "",', ""),
    ],
)
def test_a_damaged_checkpoint_is_refused_by_name(tmp_path, cli, write, whole, damaged):
    write("f.py", FAULTY)
    cli("verify", "f.py", "--out", "run")
    write("run/checkpoint.json", (tmp_path / "run/checkpoint.json").read_text().replace(whole, damaged))
    for ran in (cli("merge", "run"), cli("verify", "f.py", "--out", "run", "--resume")):
        assert (ran.code, ran.err) == (2, "error: run/checkpoint.json: this checkpoint is damaged\n")


@pytest.mark.parametrize(
    "act",
    ["os.kill(os.getpid(), signal.SIGKILL)", "os.kill(os.getpid(), signal.SIGSTOP)", "ctypes.PyDLL(None).sleep(999)"],
)
def test_a_crashed_or_hung_worker_costs_one_unknown_and_leaves_no_process(cli, write, act):
    write(
        "f.py",
        HEAD
        + f"""import ctypes, os, signal

@kc.problem(graph=kc.spaces.graphs())
class Trap:
    graph: nx.Graph
    def check(self, witness):
        return True
    def candidates(self):
        if len(self.graph) == 3 == self.graph.size():
            {act}
        return [()] * self.graph.size()

@kc.reduction
def same(source: Trap) -> Trap:
    return source
""",
    )
    before = psutil.Process().children()
    ran = cli("verify", "f.py", "--max-size", 4, "--random", 0, "--timeout", 0.5, "--json")
    assert (ran.code, ran.entry["cases"], ran.entry["unknown"]) == (3, 76, 1)
    assert psutil.Process().children() == before


def test_a_program_that_a_hung_construction_started_ends_with_it(tmp_path, cli, write):
    body = """
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(200)"])
    with open("started", "a") as log:
        print(child.pid, file=log)
    child.wait()
"""
    write("f.py", f"import subprocess, sys\n{HEAD}@kc.reduction\ndef stuck(source: Clique) -> Clique:{body}")
    assert "never to end" in cli("verify", "f.py", "--max-size", 0, "--random", 1, "--timeout", 0.2).out
    started = set(map(int, (tmp_path / "started").read_text().split()))
    assert started
    assert are_gone([process for process in psutil.process_iter() if process.pid in started])


def test_a_strategys_cases_depend_on_the_constants_of_its_own_file_and_of_no_other_module(cli, write, monkeypatch):
    body = """from hypothesis import strategies as st

@kc.reduction(instances=st.builds(Partition, st.lists(st.integers(1, 10**6), max_size=5)), random=600)
def magic(source: Partition) -> Partition:
    return Partition([] if 654321 in source.numbers else source.numbers)
"""
    write("f.py", HEAD + body)
    alone = cli("verify", "f.py", "--json").entry
    assert alone["findings"][0]["source"]["numbers"] == [654321]
    monkeypatch.syspath_prepend(write("elsewhere/loaded_too.py", f"N = {list(range(5000, 9000, 8))}").parent)
    monkeypatch.setitem(sys.modules, "loaded_too", importlib.import_module("loaded_too"))
    assert without_files([cli("verify", "f.py", "--json").entry]) == without_files([alone])


def test_progress_gives_the_rate_and_the_time_left_of_this_sitting(monkeypatch, capsys):
    monkeypatch.setattr(terminal, "time", SimpleNamespace(monotonic=iter([0, 1, 20]).__next__))
    progress = terminal.Progress(total=400_000, done=1_000)
    progress.show(1_100, "too soon")
    progress.show(3_000, "an-entry")
    assert capsys.readouterr().err == "  1%  100/s  1:06:10 left  3,000 of 400,000  an-entry\n"


def test_shards_merge_into_the_whole_run(cli, undisturbed):
    for part in (1, 2, 3):
        cli("verify", "quick.py", *SEARCH, "--shard", f"{part}/3", "--out", f"s{part}")
    assert without_files(cli("merge", "s3", "s1", "s2", "--json").json["entries"]) == undisturbed
    assert "each of the 3 shards once" in cli("merge", "s1", "s2").err
    assert "each of the 3 shards once" in cli("merge", "s1", "s2", "s2").err


def test_a_run_resumes_with_its_default_timeout_typed_out_and_with_no_other(cli):
    command = ["verify", "clique-to-wgef", "--max-size", "2", "--random", "0", "--out", "run", "--resume"]
    assert cli(*command).code == 0
    assert cli(*command, "--timeout", "10").code == 0
    assert cli(*command, "--timeout", "11").code == 2
