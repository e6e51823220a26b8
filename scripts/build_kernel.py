"""Compiles the kernel: as hatchling's hook in every kind of install, or as a command in a checkout.

    python scripts/build_kernel.py [release | checked | sanitised]

The release build goes beside its sources. The others are for the tests, and go to `build/NAME`.
Only what has changed is compiled again.
"""

import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

ROOT = Path(__file__).resolve().parent.parent
SUFFIX = sysconfig.get_config_var("EXT_SUFFIX")
# Where ziglang has no wheel, asking for it would fail the whole install.
ZIGLANG = "ziglang>=0.13; platform_machine in 'x86_64 AMD64 aarch64 arm64 ARM64'"

# The standard library's assertions check each index of a vector.
_CHECKS = [
    *("-DLINENC_CHECKED=1", "-D_GLIBCXX_ASSERTIONS"),
    "-D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_FAST",
]
BUILDS = {
    "release": ["-O2", "-DNDEBUG", "-DLINENC_CHECKED=0"],
    "checked": ["-O1", *_CHECKS],
    "sanitised": ["-O0", "-g1", *_CHECKS, "-fsanitize=address,undefined", "-fno-sanitize-recover=all"],
}
_DIRECTIVES = {
    "language_level": 3,
    "cdivision": True,
    "infer_types": True,
    "auto_pickle": False,
    "binding": False,
}


class CannotCompile(Exception):
    pass


def command(compiler, flags, source, target):
    paths = sysconfig.get_paths()
    linking = {
        "darwin": ["-undefined", "dynamic_lookup"],
        "win32": [f"-L{sys.base_prefix}/libs", f"-lpython{sysconfig.get_config_var('py_version_nodot')}"],
    }
    # Fused multiply-adds would round differently on different processors, and runs must repeat.
    common = ["-std=c++20", "-shared", "-fPIC", "-w", "-fno-strict-aliasing", "-ffp-contract=off"]
    includes = [f"-I{paths['include']}", f"-I{paths['platinclude']}"]
    return [*compiler, *common, *flags, *includes, source, "-o", target, *linking.get(sys.platform, ())]


def system_compiler():
    """The command of a C++20 compiler, if the system has one that works."""
    names = [os.environ["CXX"]] if os.environ.get("CXX") else ["c++", "g++", "clang++"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "empty.cpp").touch()
        for compiler in map(shlex.split, names):
            trial = command(compiler, ["-include", "bit"], f"{folder}/empty.cpp", f"{folder}/empty{SUFFIX}")
            if shutil.which(compiler[0]) and not subprocess.run(trial, capture_output=True).returncode:
                return compiler
    return None


def find_compiler():
    if compiler := system_compiler():
        return compiler
    if find_spec("ziglang"):
        return [sys.executable, "-m", "ziglang", "c++", "-s"]
    raise CannotCompile("there is no C++20 compiler, and no ziglang package")


def translate():
    """The C++ that Cython makes of each module, by the module's path."""
    from Cython.Build import cythonize
    from setuptools import Extension

    os.chdir(ROOT)
    paths = sorted(Path("fzn_linenc").rglob("*.pyx"))
    translated = {path: "build/cython" / path.with_suffix(".cpp") for path in paths}
    declared = max(path.stat().st_mtime for path in Path("fzn_linenc").rglob("*.pxd"))
    # Cython also looks at the dates of its own files, which are new in each of pip's build environments.
    stale = [
        Extension(".".join(path.with_suffix("").parts), [str(path)], language="c++")
        for path, target in translated.items()
        if not target.exists() or target.stat().st_mtime < max(path.stat().st_mtime, declared)
    ]
    cythonize(stale, build_dir="build/cython", compiler_directives=_DIRECTIVES, quiet=True)
    return {path.with_suffix(SUFFIX).as_posix(): ROOT / target for path, target in translated.items()}


def build(name, folder):
    """Compile every module into `folder`, and return their paths inside it."""
    compiler, sources = find_compiler(), translate()
    folder.mkdir(parents=True, exist_ok=True)

    def compile_module(path):
        source, target = sources[path], folder / path
        if not target.exists() or target.stat().st_mtime < source.stat().st_mtime:
            target.parent.mkdir(parents=True, exist_ok=True)
            target.unlink(missing_ok=True)  # a running process may have it mapped
            done = subprocess.run(command(compiler, BUILDS[name], source, target), capture_output=True)
            if done.returncode:
                raise CannotCompile(done.stderr.decode(errors="replace")[-2000:])

    try:
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            list(pool.map(compile_module, sources))
    except CannotCompile:
        for path in sources:  # half a kernel must not be taken for a whole one
            (folder / path).unlink(missing_ok=True)
        raise
    return list(sources)


class KernelHook(BuildHookInterface):
    def dependencies(self):
        return [] if system_compiler() else [ZIGLANG]

    def initialize(self, version, build_data):
        try:
            paths = build("release", ROOT)
        except CannotCompile as error:
            self.app.display_warning(f"linenc will run without its kernel: {error}")
            return
        if version != "editable":
            build_data["force_include"] |= {str(ROOT / path): path for path in paths}
            build_data |= {"pure_python": False, "infer_tag": True}


if __name__ == "__main__":
    for name in sys.argv[1:] or ["release"]:
        try:
            build(name, ROOT if name == "release" else ROOT / "build" / name)
        except CannotCompile as error:
            sys.exit(f"The kernel did not compile: {error}")
