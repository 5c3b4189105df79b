"""Checks that each C++ file compiles alone. The build joins the files of a folder, which hides a missing include."""
import json
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from shlex import split

commands = [[*split(unit["command"].split(" -o ")[0]), "-O0", "-w", "-fsyntax-only", file]
            for unit in json.loads(Path("build/compile_commands.json").read_text()) if "/Unity/" in unit["file"]
            for file in re.findall(r'#include "(.*)"', Path(unit["file"]).read_text())]
with ThreadPoolExecutor(2) as pool:
    failures = sum(code != 0 for code in pool.map(subprocess.call, commands))
print(f"{len(commands) - failures} of {len(commands)} files compile alone.")
sys.exit(failures > 0 or not commands)
