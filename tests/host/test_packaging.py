"""A wheel, an sdist and a git URL each work outside the checkout."""

import shutil
import subprocess
import sys
import sysconfig

import pytest

from support import CLIPS, ROOT, WORDS, run_checked

pytestmark = pytest.mark.slow

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    folder = tmp_path_factory.mktemp("repository")
    for name in run_checked("git", "ls-files", "-co", "--exclude-standard", cwd=ROOT).splitlines():
        if (ROOT / name).exists():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    for step in (
        ["init"],
        ["add", "."],
        ["-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-m", "x"],
    ):
        run_checked("git", *step, cwd=folder)
    return folder


def test_the_wheel_built_from_the_sdist_runs_in_a_new_environment(repository, tmp_path):
    run_checked(sys.executable, "-m", "build", "--outdir", tmp_path, repository)
    (wheel,) = tmp_path.glob("*.whl")
    assert wheel.stat().st_size < 20e6
    run_checked(sys.executable, "-m", "venv", tmp_path / "venv")
    run_checked(tmp_path / "venv" / "bin" / "pip", "install", "--no-compile", wheel)
    lessico = tmp_path / "venv" / "bin" / "lessico"
    run_checked(lessico, "build", WORDS, "-o", "a.lxi", cwd=tmp_path)
    no_compiler = {"PATH": str(lessico.parent), "XDG_CACHE_HOME": str(tmp_path / "cache")}
    for name in ("pico", "pico2"):
        build = ["build", ROOT / "examples" / "lamp.txt", "--board", name, "-o", f"{name}.uf2"]
        assert "the firmware and" in run_checked(lessico, *build, cwd=tmp_path, env=no_compiler)
        assert "GP15" in run_checked(lessico, "info", f"{name}.uf2", cwd=tmp_path, env=no_compiler)
    with subprocess.Popen(
        [lessico, "emulate", "--board", "stm32f405", "a.lxi"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        text=True,
    ) as board:
        try:
            port = board.stdout.readline().strip()
            assert "kitchen (" in run_checked(
                lessico, "recognize", CLIPS / "kitchen.wav", "--port", port, cwd=tmp_path
            )
        finally:
            board.terminate()


def test_a_git_url_installs(repository, tmp_path):
    run_checked(
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--target",
        tmp_path,
        f"git+file://{repository}",
    )
    # Without `site`, the checkout's own editable install is out of sight.
    path = {"PYTHONPATH": f"{tmp_path}:{sysconfig.get_path('purelib')}"}
    script = """if True:
        import lessico, sys
        print(lessico.__file__, lessico.Recognizer(['kitchen', 'on']).recognize(sys.argv[1]).word)
    """
    printed = run_checked(
        sys.executable, "-S", "-c", script, CLIPS / "kitchen.wav", env=path, cwd="/"
    )
    assert printed == f"{tmp_path}/lessico/__init__.py kitchen\n"
