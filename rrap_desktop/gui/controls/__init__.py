"""Building blocks that know nothing of projects: theme, widgets, forms and dialogs."""
