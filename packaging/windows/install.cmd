@echo off
rem Makes .rrap files open in RRAP Desktop, for this user. The app stays in this folder.
setlocal
set "classes=HKCU\Software\Classes"
set "type=RRAPDesktop.Project"
rem The path is expanded late, so that an ampersand in it is not read as the end of a command.
set "app=%~dp0rrap-desktop.exe"
setlocal EnableDelayedExpansion
set "failed="
reg add "%classes%\%type%" /ve /d "RRAP project" /f >nul
if errorlevel 1 set "failed=yes"
reg add "%classes%\%type%\DefaultIcon" /ve /d "!app!,0" /f >nul
if errorlevel 1 set "failed=yes"
reg add "%classes%\%type%\shell\open\command" /ve /d "\"!app!\" \"%%1\"" /f >nul
if errorlevel 1 set "failed=yes"
reg add "%classes%\.rrap" /ve /d "%type%" /f >nul
if errorlevel 1 set "failed=yes"
reg add "%classes%\.rrap\OpenWithProgids" /v "%type%" /t REG_SZ /f >nul
if errorlevel 1 set "failed=yes"
if defined failed (echo The file type could not be registered.) else (echo .rrap files now open in RRAP Desktop.)
pause
if defined failed exit /b 1
