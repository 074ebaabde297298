name: Windows installer

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    runs-on: windows-latest
    timeout-minutes: 60
    env:
      BITRUN_LICENCE_TEXTS: ${{ github.workspace }}\licence-texts
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Get NSIS, and the licence texts that Qt requires
        run: |
          choco install nsis --yes --no-progress
          Add-Content $env:GITHUB_PATH "${env:ProgramFiles(x86)}\NSIS"
          New-Item -ItemType Directory $env:BITRUN_LICENCE_TEXTS
          Invoke-WebRequest https://www.gnu.org/licenses/lgpl-3.0.txt -OutFile "$env:BITRUN_LICENCE_TEXTS\LGPL-3"
          Invoke-WebRequest https://www.gnu.org/licenses/gpl-3.0.txt -OutFile "$env:BITRUN_LICENCE_TEXTS\GPL-3"
      - name: Build
        run: python dev.py package
      - name: Install, run both self-tests, and uninstall
        run: |
          function Invoke-Checked($program, $arguments) {
            $process = Start-Process $program $arguments -Wait -PassThru -NoNewWindow
            if ($process.ExitCode) { throw "$program ended with status $($process.ExitCode)" }
          }
          $folder = "$env:LOCALAPPDATA\Programs\Bitrun"
          Invoke-Checked (Get-Item dist\*-setup.exe).FullName "/S"
          Invoke-Checked "$folder\bitrun.exe" "self-test"
          Invoke-Checked "$folder\bitrun-gui.exe" "--self-test dist\window.png"
          Invoke-Checked "$folder\uninstall.exe" "/S"
          if (Test-Path "$folder\bitrun.exe") { throw "The uninstaller left the program behind" }
      - uses: actions/upload-artifact@v4
        with:
          name: bitrun-windows
          path: |
            dist/*-setup.exe
            dist/window.png
