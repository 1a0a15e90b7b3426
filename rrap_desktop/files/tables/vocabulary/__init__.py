"""The words and units that tables use, as tables of data. To teach the import a word, add it to its list.

Lists are written as text with commas. Letter case, accents, spaces and punctuation do not count in them.
"""
