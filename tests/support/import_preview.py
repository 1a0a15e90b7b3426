"""Stands in for the user while the import preview is open."""

from PySide6.QtCore import QThread
from PySide6.QtWidgets import QApplication

from rrap_desktop.gui.controls import dialogs


def settled(dialog):
    while dialog.reading:
        QThread.msleep(2)
        QApplication.processEvents()
    return dialog


def press(dialog, label):
    """Answer the open question."""
    next(each for each in dialog.answers if each.text() == label).click()
    settled(dialog)


def in_the_preview(monkeypatch, act=lambda dialog: None):
    """Do something in each preview that opens, and then accept it."""

    def accepted(dialog):
        act(settled(dialog))
        settled(dialog).accept()
        return True

    monkeypatch.setattr(dialogs, "accepted", accepted)
