"""What the macOS app tells the system about itself, in Info.plist."""

BUNDLE_IDENTIFIER = "org.rrap-desktop.app"
_PROJECT_TYPE = "org.rrap-desktop.project"

INFO_PLIST = {
    "CFBundleExecutable": "rrap-desktop",  # PyInstaller would take the first program, which is the command line
    "LSBackgroundOnly": False,
    "NSPrincipalClass": "NSApplication",
    "UTExportedTypeDeclarations": [
        {
            "UTTypeIdentifier": _PROJECT_TYPE,
            "UTTypeDescription": "RRAP project",
            "UTTypeConformsTo": ["public.json"],
            "UTTypeTagSpecification": {
                "public.filename-extension": ["rrap"],
                "public.mime-type": ["application/x-rrap-project"],
            },
        }
    ],
    "CFBundleDocumentTypes": [
        {
            "CFBundleTypeName": "RRAP project",
            "CFBundleTypeRole": "Editor",
            "CFBundleTypeIconFile": "icon.icns",
            "LSHandlerRank": "Owner",
            "LSItemContentTypes": [_PROJECT_TYPE],
        }
    ],
}
