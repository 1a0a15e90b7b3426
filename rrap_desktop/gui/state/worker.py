"""Long work in threads, with progress and Stop. Every callback runs in the window's thread."""

import gc
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from threading import Event
from typing import Any, ClassVar

from PySide6.QtCore import QObject, QThread, QTimer, Signal

from ...model.base import InputError

_POLL_MS = 80
_RESUME_MS = 1
_LONGEST_PAUSE = 0.1  # seconds
_SWITCH_INTERVAL = 1e-4  # or a busy worker starves the window's repaints of the interpreter
_LULL_MS = 3000
_PARTIAL_COLLECTIONS_PER_FULL = 1000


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


@dataclass
class _Job:
    worker: Worker
    on_step: Callback
    on_end: Callback
    reported_step: object = None


class Jobs(QObject):
    """The running work, at most one job for each owner."""

    progressed = Signal(float, str)
    busy_changed = Signal()
    refused = Signal(str)

    _alive: ClassVar[set[Worker]] = set()
    """The workers of all windows."""
    _usual_interval = sys.getswitchinterval()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._jobs: dict[object, _Job] = {}
        self._workers: list[Worker] = []  # those of abandoned jobs too, until they end
        self._next_poll = self._timer(_POLL_MS, self._poll)
        # Workers rest while the window redraws: sharing the interpreter would make that several times slower.
        self._may_run = Event()
        self._may_run.set()
        self._resume = self._timer(_RESUME_MS, self._carry_on)
        # A full collection of garbage takes long enough to feel, so it waits for a lull.
        gc.set_threshold(*gc.get_threshold()[:2], _PARTIAL_COLLECTIONS_PER_FULL)
        self._lull = self._timer(_LULL_MS, self._collect_garbage)

    def _timer(self, milliseconds: int, action: Callable[[], None]) -> QTimer:
        timer = QTimer(self, singleShot=True, interval=milliseconds)
        timer.timeout.connect(action)
        return timer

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
        self._jobs[owner] = _Job(worker, on_step, on_end)
        self._workers.append(worker)
        Jobs._alive.add(worker)
        gc.disable()  # Python's collector, run in a worker, would destroy Qt objects in the wrong thread
        sys.setswitchinterval(_SWITCH_INTERVAL)
        worker.start()
        self._next_poll.start()
        self.busy_changed.emit()

    def stop(self) -> None:
        """End every job early; each still reports what it has."""
        for worker in self._workers:
            worker.stopped = True
        self._may_run.set()

    def abandon(self, owner: object) -> None:
        """End a job and ignore what it has."""
        if job := self._jobs.pop(owner, None):
            job.worker.stopped = True
            self.busy_changed.emit()

    def finish(self) -> None:
        """Stop every job, wait for it, and take its report."""
        while self._workers:
            self.stop()
            for worker in self._workers:
                worker.wait()
            self._reap()

    def give_way(self) -> None:
        """Let the workers rest until the window has dealt with what it has in hand."""
        self._may_run.clear()
        self._resume.start()
        self._lull.start()

    def _poll(self) -> None:
        self.give_way()
        gc.collect(1)
        for job in list(self._jobs.values()):
            step = job.worker.latest
            if step is not job.reported_step:
                job.reported_step = step
                self.progressed.emit(step.fraction, step.text)
                job.on_step(step)

    def _carry_on(self) -> None:
        self._may_run.set()
        if self._workers and not self._next_poll.isActive():
            self._next_poll.start()

    def _collect_garbage(self) -> None:
        if not Jobs._alive:
            gc.collect()

    def _reap(self) -> None:
        # A report can open a dialog, in whose event loop this runs again.
        while worker := next((each for each in self._workers if each.isFinished()), None):
            worker.wait()
            self._workers.remove(worker)
            Jobs._alive.discard(worker)
            worker.deleteLater()
            if not Jobs._alive:
                gc.enable()
                sys.setswitchinterval(self._usual_interval)
            self._lull.start()
            for owner, job in list(self._jobs.items()):
                if job.worker is worker:
                    del self._jobs[owner]
                    self._report(job)

    def _report(self, job: _Job) -> None:
        self.busy_changed.emit()
        job.on_end(job.worker.outcome)
        error = job.worker.error
        if isinstance(error, InputError):
            self.refused.emit(str(error))
        elif error is not None:
            sys.excepthook(type(error), error, error.__traceback__)
