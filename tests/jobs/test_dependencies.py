"""What CMake says of a machine with other compilers and libraries. tests/clean-root.sh builds on real ones."""
import json
import subprocess

import pytest


@pytest.fixture
def configure(root, tmp_path):
    def refusal(*options):
        done = subprocess.run(["cmake", "-S", root, "-B", tmp_path / "build", *options], capture_output=True, text=True)
        assert done.returncode != 0 and done.stderr.count("CMake Error") == 1, done.stderr
        return done.stderr
    return refusal


def imitation(folder, name, target, version):
    """A package that, like Eigen 5, answers to no request for an earlier version."""
    (folder / f"{name}Config.cmake").write_text(f"add_library({target} INTERFACE IMPORTED)\n")
    (folder / f"{name}ConfigVersion.cmake").write_text(f"set(PACKAGE_VERSION {version})\n")
    return f"-D{name}_DIR={folder}"


def test_all_that_is_missing_or_too_old_is_named_at_once(configure, tmp_path):
    message = configure(*(f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("fmt", "HDF5", "GTest", "MPI")),
                        imitation(tmp_path, "CLI11", "CLI11::CLI11", "1.9.1"),
                        imitation(tmp_path, "Eigen3", "Eigen3::Eigen", "5.0.1"))
    for words in ("libfmt-dev", "libhdf5-dev", "-DMNM_TESTS=OFF", "-DMNM_MPI=OFF", "CLI11 2.1 or later"):
        assert words in message
    assert "Eigen" not in message and "nlohmann" not in message


def test_an_old_compiler_is_refused(configure):
    old = "-U__GNUC__ -D__GNUC__=8 -U__clang_major__ -D__clang_major__=8"
    assert "needs GCC 11 or later" in configure(f"-DCMAKE_CXX_FLAGS={old}", "-DCMAKE_CXX_COMPILER_WORKS=ON")


def test_libraries_are_looked_for_in_one_place_and_used_as_their_current_versions_ask(root):
    for file in (root / "src").rglob("CMakeLists.txt"):
        assert "find_package" not in file.read_text(), f"{file}: move it to src/dependencies.cmake"
    for file in [*(root / "src").rglob("*.[ch]pp"), *(root / "tests").rglob("*.[ch]pp")]:
        text = file.read_text()
        assert "fmt::join" not in text or "<fmt/ranges.h>" in text, file
        assert "<fmt/core.h>" not in text, f"{file}: from fmt 12.2 on, only fmt/format.h declares fmt::format"


def test_every_preset_configures(root, tmp_path):
    for preset in json.loads((root / "CMakePresets.json").read_text())["configurePresets"]:
        done = subprocess.run(["cmake", "--preset", preset["name"], "-B", tmp_path / "build", "-DMNM_TESTS=OFF"],
                              cwd=root, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
