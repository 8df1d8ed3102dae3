# SPDX-License-Identifier: BSD-3-Clause
import errno
import operator
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import cloudpickle
import psutil
import pytest
from distributed import Client, WorkerPlugin
from numpy.testing import assert_array_equal

import generated_survey as survey
from vsa_pcl.tiles import cli, planes
from vsa_pcl.tiles import cluster as clusters
from vsa_pcl.tiles.cluster import connect, start_cluster
from vsa_pcl.tiles.store import Store
from vsa_pcl.tiles.survey import Options


class DieOnce(WorkerPlugin):
    """Kills the first worker that starts on a tile after another is done."""

    def __init__(self, folder):
        self.folder = folder

    def transition(self, key, start, finish, **_):
        if finish == "executing" and any(self.folder.glob("out/.*/pieces/*.npz")):
            try:
                (self.folder / "killed").mkdir()
            except FileExistsError:
                return
            os.kill(os.getpid(), signal.SIGKILL)


def test_a_killed_worker_changes_no_label(town, reference, cluster, run, tmp_path):
    cloudpickle.register_pickle_by_value(sys.modules[__name__])  # Workers can't import this file
    with Client(cluster) as client:
        register = getattr(client, "register_plugin", None) or client.register_worker_plugin
        register(DieOnce(tmp_path))
        assert run() == 0
    assert Path("killed").exists()
    assert_array_equal(town.result()[1], town.result(folder=reference)[1])


def test_an_interrupted_job_leaves_no_output_and_goes_on(town, reference, run, monkeypatch, capsys):
    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(planes._Job, "write_table", interrupt)
        assert run() == 130
    assert all(name.startswith(".") for name in os.listdir("out"))
    assert run("-classes", 7) == 1  # Another job leaves its work alone
    assert run() == 0
    assert "had been done" in capsys.readouterr().err.split("Segmenting tiles")[-1].split("\n")[0]
    assert_array_equal(town.result()[1], town.result(folder=reference)[1])


def test_a_second_job_in_the_folder_is_refused(town, reference, run, monkeypatch, capsys):
    statuses = []
    find_pieces = planes._Job.find_pieces
    monkeypatch.setattr(planes._Job, "find_pieces",
                        lambda self: statuses.append(run("-tolerance", 1)) or find_pieces(self))
    assert run() == 0 and statuses == [1]
    assert "another job is writing" in capsys.readouterr().err
    assert_array_equal(town.result()[1], town.result(folder=reference)[1])


def test_all_broken_files_are_named_before_any_work(town, capsys):
    Path("short.las").write_bytes(town.files[0].read_bytes()[:-100])
    Path("text.las").write_text("1 2 3\n")
    assert cli.main(town.words(files=[*town.files, "short.las", "text.las", "none.las"])) == 1
    message = capsys.readouterr().err
    assert all(name in message for name in ("short.las", "text.las", "none.las"))
    assert not Path("out").exists()


def test_only_an_earlier_result_is_replaced(town, reference, run, capsys):
    Path("out").mkdir()
    Path("out/0.las").write_bytes(town.files[1].read_bytes())
    assert run() == 1 and "would be lost" in capsys.readouterr().err
    Path("out/0.las").write_bytes((reference / "1.las").read_bytes())
    assert run() == 0
    assert Path("out/0.las").read_bytes() == (reference / "0.las").read_bytes()


def test_two_coordinate_systems_are_refused(town, capsys):
    for code in 25832, 25833:
        survey.write_las(Path(f"{code}.las"), survey.scan_square(0, 0, 5, 1)[0], 2, [(3072, code)])
    assert cli.main(town.words(files=["25832.las", "25833.las"])) == 1
    assert "25833.las in EPSG:25833" in capsys.readouterr().err
    assert not Path("out").exists()


@pytest.mark.parametrize("words, cause", [
    ("a.las", "output folder"), ("a.las b.las", "must be the output's folder"),
    ("a.las .", "is an input"), ("a.las in/a.las out", "the same output"),
    ("a.las out -regions 5", "whole cloud"), ("a.las out -tolerance nan", "above 0"),
    ("a.las out -radius 1 -neighbours 5", "exclude each other")])
def test_bad_usage_is_named(words, cause, capsys):
    with pytest.raises(SystemExit) as caught:
        cli.main(words.split())
    assert caught.value.code == 2 and cause in capsys.readouterr().err


def test_it_says_that_it_waits_for_workers(tmp_path, capsys):
    with start_cluster(0, str(tmp_path)) as empty, connect(None, empty.scheduler_address, ""):
        assert "Waiting for a worker" in capsys.readouterr().err


def test_its_own_cluster_listens_on_loopback_only(tmp_path):
    with connect(1, None, str(tmp_path)):
        ours = {os.getpid(), *(child.pid for child in psutil.Process().children(recursive=True))}
        sockets = [socket for socket in psutil.net_connections() if socket.pid in ours]
    assert {socket.laddr.ip for socket in sockets if socket.status == "LISTEN"} == {"127.0.0.1"}


def test_an_input_that_changes_is_named(town, run, monkeypatch, capsys):
    files = [Path(shutil.copy(file, ".")) for file in town.files]
    find_pieces = planes._Job.find_pieces
    monkeypatch.setattr(planes._Job, "find_pieces",
                        lambda self: os.utime(files[2], (0, 0)) or find_pieces(self))
    assert run(files=files) == 1
    assert "2.las has changed" in capsys.readouterr().err
    assert all(name.startswith(".") for name in os.listdir("out"))


def test_only_a_passing_fault_is_tried_again(tmp_path, monkeypatch):
    monkeypatch.setattr(clusters, "_PAUSES", (0, 0))
    faults = [OSError(errno.ENOSPC, "full"), OSError(errno.ESTALE, ""), OSError(errno.EIO, "")]

    def task(*_):
        if faults:
            raise faults.pop()
        return {}

    with pytest.raises(OSError, match="full"):
        clusters._attempt(task, Store(tmp_path), "stage", 0, [])
    assert not faults


def test_a_failure_names_its_tile_and_cancels_the_rest(cluster, tmp_path):
    with Client(cluster) as client, pytest.raises(RuntimeError, match="adding failed for tile"):
        clusters.Runner(client, Store(tmp_path)).run(
            "stage", "Adding", operator.add, {n: [] for n in range(50)}, "tile {}".format)


def test_workers_share_the_cores(cluster, tmp_path):
    with Client(cluster) as client:
        shared = clusters.Runner(client, Store(tmp_path)).share_cores(Options(threads=0))
    assert shared.threads == max(len(os.sched_getaffinity(0)) // 2, 1)


def test_the_scheduler_needs_no_package(town, reference, tmp_path):
    code = ("import sys; sys.modules['vsa_pcl'] = None\n"
            "from distributed.cli.dask_scheduler import main; main()")
    words = "--host 127.0.0.1 --port 0 --dashboard-address 127.0.0.1:0 --scheduler-file s.json"
    worker = ("-m distributed.cli.dask_worker --scheduler-file s.json --host 127.0.0.1 --no-nanny "
              "--nthreads 1 --dashboard-address 127.0.0.1:0")
    with subprocess.Popen([sys.executable, "-c", code, *words.split()]) as scheduler, \
            subprocess.Popen([sys.executable, *worker.split()]) as working:
        try:
            with Client(scheduler_file="s.json") as client:
                assert cli.main(town.words("-scheduler", client.scheduler.address)) == 0
        finally:
            working.kill()
            scheduler.kill()
    assert_array_equal(town.result()[1], town.result(folder=reference)[1])
