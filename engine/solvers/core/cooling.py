"""The rounds of simulated annealing, each twice as long as the last."""

from engine.solvers.core.run import Run


class Cooling:
    """`length` is the work of the present round. One that would leave too little time for another ends at the limit."""

    def __init__(self, run: Run, length: int) -> None:
        self.run, self.length = run, length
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
            self._is_last = self.run.settings.iterations is None and self.run.remaining < 5 * (now - self._began)
            self._done, self.length, self._began = 0, 2 * self.length, now
