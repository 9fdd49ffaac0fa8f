"""The clause store, with two watched literals."""

from engine.arrays import Int32s
from engine.jit import inner
from engine.solvers.auto.exact.state import ARENA, BY_CLAUSE, CONFLICTS, GLUE, HEADER, POOL, SIZE, USED, Clauses, Trail
from engine.solvers.auto.exact.trail import assign, clash


@inner
def watch(trail: Trail, clauses: Clauses, literal: int, clause: int, blocker: int) -> None:
    watches, pool = clauses.watches, clauses.pool
    start, length = watches[literal, 0], watches[literal, 1]
    if length == watches[literal, 2]:
        moved = trail.counters[POOL]
        for i in range(length):
            pool[moved + i] = pool[start + i]
        start = watches[literal, 0] = moved
        watches[literal, 2] = max(4, 2 * length)
        trail.counters[POOL] += watches[literal, 2]
    pool[start + length], pool[start + length + 1] = clause, blocker
    watches[literal, 1] = length + 2


@inner
def store(trail: Trail, clauses: Clauses, literals: Int32s, size: int, glue: int, floor: float) -> int:
    """Add a clause and watch its first two literals."""
    arena, clause = clauses.arena, trail.counters[ARENA]
    arena[clause + SIZE], arena[clause + GLUE], arena[clause + USED] = size, glue, trail.counters[CONFLICTS] >> 6
    for i in range(size):
        arena[clause + HEADER + i] = literals[i]
    clauses.floors[clause // HEADER] = floor
    trail.counters[ARENA] += HEADER + size
    for i in range(2 if size > 1 else 0):
        watch(trail, clauses, literals[i], clause, literals[1 - i])
    return clause


@inner
def visit_watchers(trail: Trail, clauses: Clauses, false: int) -> bool:
    """Follow up the clauses that watch a literal that has become false. False on a conflict."""
    arena, pool, value = clauses.arena, clauses.pool, trail.value
    start = kept = clauses.watches[false, 0]
    sound = True
    for at in range(start, start + clauses.watches[false, 1], 2):
        clause, blocker = pool[at], pool[at + 1]
        if value[blocker] <= 0 and sound:
            body = clause + HEADER
            blocker = arena[body] ^ arena[body + 1] ^ false
            if value[blocker] <= 0:
                other, end = body + 2, body + arena[clause + SIZE]
                while other < end and value[arena[other]] < 0:
                    other += 1
                if other < end:
                    arena[body], arena[body + 1], arena[other] = blocker, arena[other], false
                    watch(trail, clauses, arena[body + 1], clause, blocker)
                    continue
                if value[blocker] == 0:
                    assign(trail, blocker, BY_CLAUSE, clause)
                else:
                    sound = clash(trail, blocker, BY_CLAUSE, clause)
        pool[kept], pool[kept + 1] = clause, blocker
        kept += 2
    clauses.watches[false, 1] = kept - start
    return sound
