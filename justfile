set positional-arguments
set windows-shell := ["powershell.exe", "-NoLogo", "-Command"]

python := if os_family() == "windows" { "python" } else { "python3" }
bin := if os_family() == "windows" { "Scripts" } else { "bin" }

_list:
    @{{ quote(just_executable()) }} --list --unsorted

# Makes the virtual environment .tools/NAME from a requirements file.
_python name requirements:
    @{{ python }} .ci/make_venv.py .tools/{{ name }} {{ requirements }}
