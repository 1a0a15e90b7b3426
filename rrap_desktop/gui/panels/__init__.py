"""The docked panels around the diagram."""
