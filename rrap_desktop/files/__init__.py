"""Project files, table import and exports.

Private: programs import from `rrap_desktop` itself.
"""
