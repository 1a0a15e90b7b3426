"""The genetic algorithm, refinement and the proof of optimality.

Private: programs import from `rrap_desktop` itself.
"""
