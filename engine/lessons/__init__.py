"""Short lessons. Each compares a tiny shop with a changed one, and words what the two results show."""

from engine.lessons import capacities, circuit, overlap, resources, storage
from engine.lessons.lesson import Lesson, Side

LESSONS = {
    lesson.key: lesson
    for lesson in [
        overlap.CYCLE_TIME,
        overlap.HEIGHT,
        storage.BLOCKING,
        storage.SWAPS,
        resources.SETUPS,
        resources.ROBOT,
        resources.ALTERNATIVES,
        capacities.PLACES,
        capacities.UNITS,
        capacities.SETTER,
        circuit.CIRCUIT,
    ]
}
