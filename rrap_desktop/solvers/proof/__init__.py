"""Branch and bound that proves how close a design is to the optimum. See docs/proof.md."""
