"""Each study's result as words, tables and a chart, for its page, the terminal and reports."""
