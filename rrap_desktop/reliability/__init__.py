"""Exact evaluation: arrays in, arrays out.

Private: programs import from `rrap_desktop` itself.
"""
