"""The parts of the build that only other systems use, staged here."""

import importlib
import plistlib
from pathlib import Path

import pytest

PACKAGING = Path(__file__).parent.parent / "packaging"


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(PACKAGING)
    return importlib.import_module


@pytest.fixture
def notices(script, monkeypatch):
    """As on a system with no package manager."""
    module = script("notices")
    monkeypatch.setattr(module, "_output_lines", lambda *_: [])
    return module


def test_the_lgpl_needs_no_file_of_the_system(notices):
    texts = notices._standard_texts(referred_to_by="")
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in texts["LGPL-3.0"]
    assert "GNU GENERAL PUBLIC LICENSE" in texts["GPL-3.0"]  # of which the LGPL is a supplement


def test_a_library_brings_its_licence_or_stops_the_build(notices, tmp_path):
    library = tmp_path / "xz" / "lib" / "liblzma.5.dylib"
    library.parent.mkdir(parents=True)
    library.touch()
    with pytest.raises(notices.UnknownLicenceError, match=r"liblzma\.5\.dylib"):
        notices._system_library_notice(library)
    (tmp_path / "xz" / "COPYING").write_text("The terms of xz.", encoding="utf-8")
    assert notices._system_library_notice(library) == "The terms of xz."


def test_the_macos_app_owns_the_type_that_it_declares(script):
    info = plistlib.loads(plistlib.dumps(script("macos_bundle").INFO_PLIST))
    (declared,), (opened,) = info["UTExportedTypeDeclarations"], info["CFBundleDocumentTypes"]
    assert declared["UTTypeTagSpecification"]["public.filename-extension"] == ["rrap"]
    assert (opened["LSItemContentTypes"], opened["CFBundleTypeRole"]) == ([declared["UTTypeIdentifier"]], "Editor")


def test_the_windows_folder_gets_its_scripts_with_windows_line_ends(script, tmp_path):
    script("build_app").add_desktop_integration("win32", tmp_path)
    scripts = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert set(scripts) == {"install.cmd", "uninstall.cmd"}
    assert all(text.count(b"\n") == text.count(b"\r\n") > 0 for text in scripts.values())
