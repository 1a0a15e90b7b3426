"""From an optimum to a decision: life, weak points, comparisons and simulation.

Private: programs import from `rrap_desktop` itself.
"""
