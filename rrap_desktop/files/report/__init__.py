"""What a report says, as plain data. `gui.reports` draws it."""
