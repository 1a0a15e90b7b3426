"""The main window: menus, docks, files, exports and help."""
