import errno
import os
import stat

import pytest

from nx_almosttree._files import write_whole

posix_only = pytest.mark.skipif(os.name != "posix", reason="modes, links and pipes")


def test_a_full_disk_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def fail(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    file = tmp_path / "a"
    file.write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(OSError, match="No space") as caught:
        write_whole(file, b"new")
    assert caught.value.filename == str(file)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a", "old")]


@posix_only
def test_a_link_stays_a_link_and_its_file_keeps_its_mode(tmp_path):
    file, link = tmp_path / "a", tmp_path / "link"
    file.touch(0o600)
    link.symlink_to(file)
    write_whole(link, b"new")
    assert link.is_symlink()
    assert (file.read_text(), stat.S_IMODE(file.stat().st_mode)) == ("new", 0o600)


@posix_only
def test_a_pipe_is_written_to(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_whole(tmp_path / "pipe", b"new")
        assert reader.read() == b"new"


def test_standard_output_is_added_to(capfd):
    os.write(1, b"old ")
    write_whole("/dev/stdout", b"new")
    assert capfd.readouterr().out == "old new"
