"""Import of tables as people save them. A table is read right, or the user is asked.

`cells` gets rows from text and workbooks, and `vocabulary` holds the words and units that are known. From these
`reading` finds the table and what its columns mean, `records` checks its values, and `importing` builds the project.
`preview` runs those stages for the window, and `api` for programs.
"""
