; A per-user installer, which needs no administrator.
; makensis -DVERSION=1.2.3 -DSOURCE=folder -DICON=file.ico -DOUT=setup.exe installer.nsi

Unicode true
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma

!include "MUI2.nsh"
!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Bitrun"
!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\bitrun-gui.exe"

Name "Bitrun ${VERSION}"
OutFile "${OUT}"
InstallDir "$LOCALAPPDATA\Programs\Bitrun"

!insertmacro MUI_PAGE_LICENSE "${SOURCE}\LICENSE"
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "English"

; Windows will not delete a running program, which makes that the test for one.
!macro RemoveProgram NAME
  Delete "$INSTDIR\${NAME}"
  IfFileExists "$INSTDIR\${NAME}" 0 +3
    MessageBox MB_OK|MB_ICONEXCLAMATION "Close Bitrun, and then try again." /SD IDOK
    Abort
!macroend

; Only what was installed is removed, so files that a user saved in the folder stay.
!macro RemoveInstalled
  !insertmacro RemoveProgram "bitrun-gui.exe"
  !insertmacro RemoveProgram "bitrun.exe"
  RMDir /r "$INSTDIR\_internal"
  Delete "$INSTDIR\LICENSE"
  Delete "$INSTDIR\THIRD-PARTY-NOTICES.txt"
!macroend

Section "Install"
  !insertmacro RemoveInstalled
  SetOutPath "$INSTDIR"
  File /r "${SOURCE}\*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\Bitrun.lnk" "$INSTDIR\bitrun-gui.exe"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayName" "Bitrun"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayIcon" "$INSTDIR\bitrun-gui.exe"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoModify" 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoRepair" 1
SectionEnd

Section "Uninstall"
  !insertmacro RemoveInstalled
  Delete "$SMPROGRAMS\Bitrun.lnk"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
SectionEnd
