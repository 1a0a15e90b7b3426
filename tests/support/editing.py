from rrap_desktop.model import edits


def edit_subsystems(project, ids, **changes):
    """As the table and the inspector do it: a twin's changes, but for its name, go to its original."""
    if "name" in changes:
        project = edits.renamed_subsystems(project, dict.fromkeys(ids, changes.pop("name")))
    changed = [edits.changed_subsystem(each, changes) for each in edits.originals_of(project, ids)]
    return edits.with_subsystems(project, changed)
