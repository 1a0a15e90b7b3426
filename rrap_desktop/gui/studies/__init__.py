"""The analysis view: one page for each study."""
