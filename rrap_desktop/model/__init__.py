"""Frozen, validated project data, and pure edits of it.

Private: programs import from `rrap_desktop` itself.
"""
