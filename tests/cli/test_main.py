"""The `rpn` command as a real process."""

import os
import signal
import subprocess
import sys

import pytest
from click.testing import CliRunner

from rpn.cli import COMMANDS, main

RPN = [sys.executable, "-m", "rpn"]
ENDLESS = ["keys", "[PRGM] 1 + GTO 01 [RUN] GTO 00 R/S", "--trace"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and pipes")


def test_without_a_terminal_it_prints_help():
    result = CliRunner().invoke(main, [])
    assert result.exit_code == 0
    assert all(f"\n  {command} " in result.stdout for command in COMMANDS)


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(command):
    result = CliRunner().invoke(main, [command, "--help"])
    assert result.exit_code == 0
    assert result.stdout.startswith(f"Usage: rpn {command}")


def test_keys_imports_no_heavy_library():
    result = subprocess.run([sys.executable, "-X", "importtime", *RPN[1:], "keys", "2 ENTER 3 +"], capture_output=True)
    imported = {line.split()[-1] for line in result.stderr.decode().splitlines()}
    assert result.stdout.strip() == b"5.00"
    assert "rpn.machine" in imported
    assert not imported & {"lark", "numpy", "rich", "textual", "rpn.listing"}


def test_help_imports_no_command():
    result = subprocess.run([sys.executable, "-X", "importtime", *RPN[1:], "--help"], capture_output=True)
    imported = {line.split()[-1] for line in result.stderr.decode().splitlines()}
    assert "rpn.cli" in imported
    assert not imported & {"rpn.cli.output", "rpn.listing", "rpn.reading"}


@pytest.mark.parametrize("encoding", ["ascii", "cp437"])
def test_a_console_without_the_signs_gets_them_spelled_out(encoding):
    environment = {**os.environ, "PYTHONIOENCODING": encoding}
    result = subprocess.run([*RPN, "keys", "1 ENTER 2 - 3 *", "--trace"], capture_output=True, env=environment)
    assert (result.returncode, result.stderr) == (0, b"")
    assert b"(1 - 2)" in result.stdout


def test_redirected_output_is_utf8_whatever_the_systems_encoding(tmp_path):
    (tmp_path / "a.rpn").write_text("title: Δt\nmodel: HP-25\n÷\n", encoding="utf-8")
    ascii_system = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0", "PYTHONIOENCODING": ""}
    result = subprocess.run([*RPN, "list", tmp_path / "a.rpn"], capture_output=True, env=os.environ | ascii_system)
    assert {"Δt", "÷"} <= set(result.stdout.decode("utf-8").split())


def test_a_closed_pipe_ends_quietly():
    with subprocess.Popen([*RPN, *ENDLESS], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_help_into_a_closed_pipe_prints_no_traceback():
    with subprocess.Popen([*RPN, "--help"], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


@posix_only
def test_ctrl_c_ends_without_a_traceback():
    def heed_interrupts():  # a shell starts background jobs with them ignored
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*RPN, *ENDLESS], preexec_fn=heed_interrupts, **pipes) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert (process.communicate()[1].strip(), process.returncode) == (b"Interrupted.", 130)


def test_a_readable_ascii_stream_is_spelled_out_too():
    result = CliRunner(charset="ascii").invoke(main, ["keys", "1 ENTER 2 /", "--trace"], catch_exceptions=False)
    assert result.stdout_bytes.isascii()
    assert result.stdout.endswith("0.50\n")


@posix_only
def test_no_standard_output_at_all_is_no_error():
    result = subprocess.run([*RPN, "keys", "1"], stderr=subprocess.PIPE, preexec_fn=lambda: os.close(1))
    assert (result.returncode, result.stderr) == (0, b"")
