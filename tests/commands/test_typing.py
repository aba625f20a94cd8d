"""What is typed at a host or a station, or piped to one."""

import queue

from searoom.commands._typing import pass_on_typing


def test_a_last_line_with_no_line_end_is_obeyed_too(tmp_path, monkeypatch):
    (tmp_path / "typed").write_bytes(b"rate 30\r\n\nplay\nquit")
    lines = queue.SimpleQueue()
    with (tmp_path / "typed").open(encoding="utf-8") as typed:
        monkeypatch.setattr("sys.stdin", typed)
        pass_on_typing(lines.put)
        assert list(iter(lines.get, None)) == ["rate 30", "play", "quit"]
