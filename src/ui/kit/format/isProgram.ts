import { splitName } from './splitName.ts';

/** What some system runs or installs when it is opened. A file travels, so this system's list is not enough. */
const ENDINGS = new Set(
  [
    // Windows: programs and installers, scripts, then shortcuts and settings that start one.
    'exe com scr pif cpl dll ocx sys drv xll msi msp mst msu msix msixbundle appx appxbundle appinstaller',
    'application appref-ms gadget xbap diagcab',
    'bat cmd js jse vb vbs vbe ws wsf wsh wsc sct ps1 psm1 psd1 ps1xml psc1 hta chm ahk',
    'lnk url scf shs shb reg inf msc settingcontent-ms library-ms search-ms',
    // Apple, Linux and Android.
    'app dmg pkg mpkg ipa command tool terminal workflow action scpt applescript mobileconfig',
    'sh bash zsh csh ksh fish run elf appimage deb rpm snap flatpak flatpakref desktop apk apks xapk aab',
    // Any system with the interpreter or the browser.
    'jar jnlp mjs cjs py pyw pyc pyz pl rb php crx xpi',
  ].flatMap((line) => line.split(' ')),
);

/** By its ending alone, because that is what a system goes by, whatever type the sender claims. */
export function isProgram(name = ''): boolean {
  return ENDINGS.has(splitName(name).ending.slice(1).toUpperCase().toLowerCase());
}
