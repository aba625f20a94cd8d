"""Reviewing a passage in the window."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFileDialog

from searoom.files import Options, open_file
from searoom.io import ReadProgress
from searoom.sensors import recordings_folder
from searoom.training import Review, Reviewed, exercise_of, review_of
from searoom.ui.features.training._debrief_window import ReviewWindow
from searoom.ui.features.training._editor import Editor
from searoom.ui.shell import Bridge, LongJob


class LookingBack(QObject):
    def __init__(self, bridge: Bridge, editor: Editor) -> None:
        super().__init__(bridge)
        self._bridge, self._editor = bridge, editor
        self.window: ReviewWindow | None = None
        self._judge = LongJob(bridge.window, bridge.worker("review"))
        self._drawer = bridge.worker("review chart", needs_kernels=False)
        bridge.menu("Exercise").addSeparator()
        bridge.action("Exercise", "Review the passa&ge…", self.review, "F8")

    def review(self) -> None:
        """That of the log or the watch that is shown, or else of a file."""
        bridge, source = self._bridge, self._bridge.source
        passage = source.passage() if source else None
        terms = source.terms() if source and passage else lambda same: same
        if passage := passage or self._ask():
            path, options = passage

            def job(progress: ReadProgress) -> Review:
                opened = open_file(path, replace(options, at=None), lambda share: progress(0.1 * share))
                return review_of(opened, lambda each: amended(terms(each)), lambda share: progress(0.1 + 0.9 * share))

            amended = bridge.situation.amended
            self._judge.start(f"Reviewing {path.name}…", job, self._show, bridge.complain)

    def _ask(self) -> tuple[Path, Options] | None:
        folder = recordings_folder() if recordings_folder().is_dir() else self._bridge.files.folder
        name, _ = QFileDialog.getOpenFileName(self._bridge.window, "Review a log or a recording", str(folder))
        return (Path(name), Options()) if name else None

    def _show(self, review: Review) -> None:
        if self.window:
            self.window.close()
        if not review.encounters:
            self._bridge.notices.post("review", f"No ship was a threat in {review.opened.path.name}.", "note")
            return
        self.window = window = ReviewWindow(self._bridge, self._drawer, review)
        window.sought.connect(partial(self._go_to, review))
        window.exercise_asked.connect(self._make_exercise)
        window.finished.connect(lambda: setattr(self, "window", None))
        window.show()

    def _go_to(self, review: Review, t_s: float) -> None:
        if self._bridge.files.show_log(review.opened, t_s) and self.window:
            self.window.hide()
            self._bridge.notices.post("review", "This moment is from the review.", "note", ("Back to it", self._return))

    def _return(self) -> None:
        if self.window:
            self.window.show()

    def _make_exercise(self, reviewed: Reviewed) -> None:
        if self._bridge.open_scenario(exercise_of(reviewed), unsaved=True) and self.window:
            self.window.close()
            self._editor.set_open(True)
