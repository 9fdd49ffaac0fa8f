"""What is asked of a Dask cluster before any run, with a scheduler and a worker in this process, on loopback."""

import pkgutil
import sys

import pytest
from distributed import Client, LocalCluster
from distributed.versions import get_versions

import engine
from engine.experiment.cluster import run_on_cluster
from engine.model import RondoError

OURS = "{}.{}".format(*sys.version_info)


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    private = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    folder = str(tmp_path_factory.mktemp("dask"))
    with LocalCluster(
        n_workers=1, processes=False, scheduler_kwargs={"dashboard": False}, local_directory=folder, **private
    ) as started:
        yield started


def check(cluster):
    return list(run_on_cluster([], cluster.scheduler_address, pytest.fail))


def claim_python(monkeypatch, node, version):
    report = get_versions()
    report["host"]["python"] = f"{version}.final.0"
    monkeypatch.setitem(node.handlers, "versions", lambda packages=None: report)


@pytest.mark.parametrize("place", ["scheduler", "worker"])
def test_another_python_is_named_before_the_scheduler_gets_a_function(cluster, monkeypatch, place):
    claim_python(monkeypatch, cluster.scheduler if place == "scheduler" else cluster.workers[0], "3.99.0")
    monkeypatch.setattr(Client, "run_on_scheduler", lambda *_: pytest.fail("a function was sent"))
    with pytest.raises(RondoError, match=rf"needs Python {OURS}, .* but the {place} \S* ?has 3.99$"):
        check(cluster)


def test_another_patch_release_of_python_will_do(cluster, monkeypatch):
    claim_python(monkeypatch, cluster.scheduler, f"{OURS}.99")
    assert check(cluster) == []


def another_rondo(name):
    return "0.0.1"


def no_rondo(name):
    raise ModuleNotFoundError(name)


@pytest.mark.parametrize(("answer", "found"), [(another_rondo, "0.0.1"), (no_rondo, "none")])
def test_another_rondo_or_none_is_named(cluster, monkeypatch, answer, found):
    monkeypatch.setattr(pkgutil, "resolve_name", answer)
    words = rf"needs Rondo {engine.__version__}, .* the scheduler has {found}, the worker \S+ has {found}$"
    with pytest.raises(RondoError, match=words):
        check(cluster)
