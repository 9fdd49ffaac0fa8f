"""The rounds of simulated annealing, each `growth` times as long as the last."""

from engine.solvers.core.run import Run


class Cooling:
    """`length` is the work of the present round. One that would leave too little time for another ends at the limit."""

    def __init__(self, run: Run, length: int, growth: int = 2) -> None:
        self.run, self.length, self.growth = run, length, growth
        self._done, self._began, self._is_last = 0, run.seconds, False

    @property
    def progress(self) -> float:
        if self._is_last:
            spent = self.run.seconds - self._began
            return spent / max(spent + self.run.remaining, 1e-9)
        return self._done / self.length

    def between(self, hot: float, cold: float) -> float:
        return float(hot * (cold / hot) ** self.progress)

    def spend(self, work: int) -> None:
        self._done += work
        if self.progress >= 1:
            now = self.run.seconds
            next_two = (self.growth**2 + 1) * (now - self._began)
            self._is_last = self.run.settings.iterations is None and self.run.remaining < next_two
            self._done, self.length, self._began = 0, self.growth * self.length, now
