"""What the views share: the open project, and the work that runs on it."""
