from pages.shared.state import Workspace


def show_short_run(workspace: Workspace) -> None: ...
