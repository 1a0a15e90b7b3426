"""Long work in threads, with progress and Stop. Every callback runs in the window's thread."""

import gc
import sys
from collections.abc import Callable, Iterable
from threading import Event
from typing import Any, ClassVar

from PySide6.QtCore import QObject, QThread, QTimer, Signal

from ...model.base import InputError

_POLL_MS = 80
_LONGEST_PAUSE = 0.1
_SWITCH_INTERVAL = 1e-4  # or a busy worker starves the window's repaints of the interpreter


class Worker(QThread):
    """Iterates steps that have a `fraction` and a `text`, keeping only the latest."""

    def __init__(self, steps: Iterable[Any], conclude: Callable[[Any], Any], may_run: Event, parent: QObject) -> None:
        super().__init__(parent)
        self._steps, self._conclude, self._may_run = steps, conclude, may_run
        self.latest: Any = None
        self.outcome: Any = None
        self.error: Exception | None = None
        self.stopped = False

    def run(self) -> None:
        try:
            for step in self._steps:
                self.latest = step
                if self.stopped:
                    break
                self._may_run.wait(_LONGEST_PAUSE)
            self.outcome = self._conclude(self.latest)
        except Exception as error:
            self.error = error


Callback = Callable[[Any], None]


class Jobs(QObject):
    """The running work, at most one job for each owner."""

    progressed = Signal(float, str)
    busy_changed = Signal()
    refused = Signal(str)

    _alive: ClassVar[set[Worker]] = set()
    _usual_interval = sys.getswitchinterval()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._jobs: dict[object, tuple[Worker, Callback, Callback]] = {}
        self._seen: dict[Worker, object] = {}
        self._timer = QTimer(self, singleShot=True, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)
        # Workers rest while the window redraws: sharing the interpreter would make that several times slower.
        self._may_run = Event()
        self._may_run.set()
        self._resume = QTimer(self, singleShot=True, interval=1)
        self._resume.timeout.connect(self._carry_on)

    def running(self, owner: object | None = None) -> bool:
        return bool(self._jobs) if owner is None else owner in self._jobs

    def start(
        self,
        owner: object,
        steps: Iterable[Any],
        on_step: Callback,
        on_end: Callback,
        conclude: Callable[[Any], Any] = lambda last: last,
    ) -> None:
        """`conclude` runs in the worker on the last step. `on_end` gets its result, or None after an error."""
        self.abandon(owner)
        worker = Worker(steps, conclude, self._may_run, self)
        worker.finished.connect(self._reap)
        self._jobs[owner], self._seen[worker] = (worker, on_step, on_end), None
        # Python's collector, run in a worker, would destroy Qt objects in the wrong thread.
        Jobs._alive.add(worker)
        gc.disable()
        sys.setswitchinterval(_SWITCH_INTERVAL)
        worker.start()
        self._timer.start()
        self.busy_changed.emit()

    def stop(self) -> None:
        """End every job early; each still reports what it has."""
        for worker in self._seen:
            worker.stopped = True
        self._may_run.set()

    def abandon(self, owner: object) -> None:
        """End a job and ignore what it has."""
        if job := self._jobs.pop(owner, None):
            job[0].stopped = True
            self.busy_changed.emit()

    def finish(self) -> None:
        """Stop every job, wait for it, and take its report."""
        while self._seen:
            self.stop()
            for worker in self._seen:
                worker.wait()
            self._reap()

    def give_way(self) -> None:
        """Let the workers rest until the window has dealt with what it has in hand."""
        self._may_run.clear()
        self._resume.start()

    def _poll(self) -> None:
        self.give_way()
        gc.collect(1)
        for worker, on_step, _ in list(self._jobs.values()):
            step = worker.latest
            if step is not self._seen[worker]:
                self._seen[worker] = step
                self.progressed.emit(step.fraction, step.text)
                on_step(step)

    def _carry_on(self) -> None:
        self._may_run.set()
        if self._seen and not self._timer.isActive():
            self._timer.start()

    def _reap(self) -> None:
        for worker in [each for each in self._seen if each.isFinished()]:
            worker.wait()
            del self._seen[worker]
            Jobs._alive.discard(worker)
            worker.deleteLater()
            if not Jobs._alive:
                gc.enable()
                sys.setswitchinterval(self._usual_interval)
            for owner in [owner for owner, job in self._jobs.items() if job[0] is worker]:
                self._report(worker, self._jobs.pop(owner)[2])

    def _report(self, worker: Worker, on_end: Callback) -> None:
        self.busy_changed.emit()
        on_end(worker.outcome)
        if isinstance(worker.error, InputError):
            self.refused.emit(str(worker.error))
        elif worker.error is not None:
            sys.excepthook(type(worker.error), worker.error, worker.error.__traceback__)
