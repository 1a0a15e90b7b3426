@echo off
rem Takes back what install.cmd did. To remove the app itself, delete this folder.
reg delete "HKCU\Software\Classes\RRAPDesktop.Project" /f >nul 2>nul
reg delete "HKCU\Software\Classes\.rrap\OpenWithProgids" /v "RRAPDesktop.Project" /f >nul 2>nul
echo .rrap files no longer open in RRAP Desktop.
pause
