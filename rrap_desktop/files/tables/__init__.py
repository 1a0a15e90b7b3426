"""Import of tables as people save them: from bytes to cells, to meanings, to subsystems."""
