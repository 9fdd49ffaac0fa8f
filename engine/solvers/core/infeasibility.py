"""Which rules conflict, where a variant has no schedule."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import chain
from typing import Any

from engine.graph import Arc, ArcTable, Kind, Network, cycle_ratio
from engine.graph.explain import explain_circuit, listed
from engine.graph.rules import CLASSIC, GOALS, REAL, Support
from engine.model import Instance, Link, Operation, Variant
from engine.model.problem import Problem
from engine.model.validate import variant_faults
from engine.model.wording import duration, in_full

CERTAIN_ARCS = Support(CLASSIC | REAL | GOALS)

_Case = tuple[Instance, Variant]
_Drop = Callable[[Instance, Variant], _Case]


def evident_conflict(network: Network) -> str | None:
    """A reason why no schedule exists that needs no search, if there is one."""
    problem = network.problem
    for operation, times in enumerate(problem.times):
        if not times:
            if problem.variant.blocking:
                return f"{problem.label(operation)} takes longer than its max_time allows"
            return f"{problem.label(operation)} does not take a whole time, so it cannot both start and end at one"
    if not CERTAIN_ARCS.takes(network):
        return None
    if not problem.links:  # routes and heights alone form no circuit that a long cycle cannot meet
        return None
    arcs, load = list(_certain_arcs(network)), max(resource.load for resource in network.resources)
    ratio = cycle_ratio(ArcTable.of(len(network.events), arcs), load, problem.variant.whole_times)
    if ratio.value is not None:
        return None
    return explain_circuit(network, [arcs[arc] for arc in ratio.circuit], [arcs[arc] for arc in ratio.opposed])


def missed_takt(network: Network, bound: Fraction) -> str:
    """Why no schedule has the takt, where none from the takt on has a cycle below `bound`."""
    problem, busiest = network.problem, max(network.resources, key=lambda resource: resource.load)
    takt, unit = in_full(problem.units(problem.takt)), problem.instance.time_unit
    words = f"no schedule has a cycle time of {takt} {unit}".rstrip()
    if busiest.load > problem.takt and busiest.order != Kind.WIP:
        return f"{words}: {busiest.name} alone needs {duration(problem.units(busiest.load), unit)} in each cycle"
    least = Fraction(math.floor(problem.units(bound) * 100), 100)
    if least > problem.units(problem.takt):
        return f"{words}; a longer one takes at least {duration(least, unit)}"
    return words


def conflicting_rules(problem: Problem, feasible: Callable[[Instance, Variant], bool | None]) -> str:
    """Name a small set of rules that no schedule keeps, for a shop that is proved to have none.

    Each rule in turn is dropped for good if the rest still have no schedule. `feasible` answers None where it cannot
    tell; the rule then stays, so the set that is named always has a proof.
    """
    case, needed = (problem.instance, problem.variant), []
    for name, drop in _rules(problem):
        without = drop(*case)
        if without == case:
            continue
        if not variant_faults(*without) and feasible(*without) is False:
            case = without
        else:
            needed.append(name)
    if not needed:
        return "no schedule fits the routes onto the machines"
    return f"no schedule keeps {'this rule' if len(needed) == 1 else 'these rules together'}: {listed(needed)}"


def _certain_arcs(network: Network) -> Iterator[Arc]:
    """The arcs that hold whatever the machines and orders."""
    yield from network.fixed
    for use in network.uses:
        modes = network.modes(use)
        yield from _common(resource.run_arcs(mode) for resource, mode in modes)
        if use.start != use.take:
            yield from _common(
                resource.setup_arcs(exit, mode.entry)
                for resource, mode in modes
                for exit in chain([] if network.cyclic else [None], *map(resource.exits, resource.uses.values()))
            )
        if network.cyclic:
            yield Arc(use.give, use.take, 0, network.most_units(use), modes[0][0].order, use.number, use.number)


def _common(options: Iterable[Iterable[Arc]]) -> Iterator[Arc]:
    """The arcs that every option has, each with its least delay."""
    tables = [{(arc.tail, arc.head): arc for arc in arcs} for arcs in options]
    for ends in tables[0]:
        if all(ends in table for table in tables):
            yield min((table[ends] for table in tables), key=lambda arc: arc.delay)


def _rules(problem: Problem) -> Iterator[tuple[str, _Drop]]:
    """Each rule that could be dropped, and how. Dropping one that is not in force changes nothing."""
    instance, variant = problem.instance, problem.variant
    yield f"the takt of {in_full(variant.takt or 0)}", partial(_with_settings, takt=None)
    yield "whole times", partial(_with_settings, whole_times=False)
    yield "the setups", partial(_with_settings, setups="none")
    yield "the robot", partial(_with_settings, robot=False)
    yield f"the {variant.height_per} height of {variant.height}", partial(_with_settings, height=None)
    yield f"the cap of {variant.max_wip} on work in progress", partial(_with_settings, max_wip=None)
    for pool in instance.pools:
        yield f"the pool {pool.name} with a count of {pool.count}", partial(_without_pool, pool.name)
    for job in instance.jobs if variant.blocking else ():
        for number, step in enumerate(job.operations, start=1):
            if step.max_time is not None:
                yield f"the max_time of {job.name} step {number}", partial(_without_max_time, job.name, number)
    if variant.buffers == "blocking-no-swap":
        yield "no swaps", partial(_with_settings, buffers="blocking")
    waiting = "limited storage" if variant.buffers == "limited" else "blocking" if variant.blocking else "no-wait"
    yield waiting, partial(_with_settings, buffers="unlimited", places=None)
    for number, link in enumerate(instance.links, start=1):
        source, target = (f"{job} step {step}" for job, step in (link.source, link.target))
        yield f"link {number}, from {source} to {target}", partial(_without_link, link)


def _with_settings(instance: Instance, variant: Variant, **settings: Any) -> _Case:
    return instance, replace(variant, **settings)


def _without_max_time(name: str, number: int, instance: Instance, variant: Variant) -> _Case:
    jobs = list(instance.jobs)
    place = [job.name for job in jobs].index(name)
    steps = list(jobs[place].operations)
    steps[number - 1] = replace(steps[number - 1], max_time=None)
    jobs[place] = replace(jobs[place], operations=tuple(steps))
    return replace(instance, jobs=tuple(jobs)), variant


def _without_pool(name: str, instance: Instance, variant: Variant) -> _Case:
    def freed(step: Operation) -> Operation:
        return replace(step, needs=tuple(need for need in step.needs if need != name))

    jobs = tuple(replace(job, operations=tuple(map(freed, job.operations))) for job in instance.jobs)
    return replace(instance, jobs=jobs, pools=tuple(pool for pool in instance.pools if pool.name != name)), variant


def _without_link(link: Link, instance: Instance, variant: Variant) -> _Case:
    links = list(instance.links)
    links.remove(link)
    return replace(instance, links=tuple(links)), variant
