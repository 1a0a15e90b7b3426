"""Tables: the subsystems' data, results, parts lists and import."""
