"""The window, and everything else that needs Qt.

Private: programs import from `rrap_desktop` itself.
"""
