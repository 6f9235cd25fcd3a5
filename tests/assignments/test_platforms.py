"""From a platform's download to the attempt that counts, and from the marks to its gradebook."""

import csv
import io
import os
import re
from datetime import datetime
from zipfile import ZIP_BZIP2, ZipFile

import pytest

from assignments import attempts, inbox, tables
from assignments.course import CourseError
from assignments.roster import class_roster
from assignments.tables import Mark

NAME = "1_entropy"


@pytest.fixture
def collect(mock_class, tmp_path, zipped):
    def collect(files, due=None):
        (path := tmp_path / "download.zip").write_bytes(zipped(files))
        return attempts.collect(path, mock_class.course, class_roster(mock_class.course), due)

    return collect


def counted(mock_class, student, name=NAME):
    return attempts.latest(mock_class.course, student, name)


@pytest.mark.parametrize(
    ("platform", "files"),
    [
        (
            "plain",
            {
                "s001/Copy of 1_entropy (1).ipynb": "s001",
                "week 1/S002/mine/2_chain.ipynb.txt": "s002",
                "s003/hw_1_2_final": "s003",
            },
        ),
        (
            "canvas",
            {"alphaa_101_9001_1_entropy-1.ipynb": "101", "b_LATE_102_9002_x_103_7_y.ipynb": "102"},
        ),
        (
            "moodle",
            {
                "A A\u0301lpha_8001_assignsubmission_file/1_entropy.ipynb": "a@example.org",
                "OBeta B_8002_assignsubmission_file_1_entropy.ipynb": "o'beta@example.org",
            },
        ),
        (
            "worksheet",
            {
                "A \xc1lpha_8001_assignsubmission_file_/1_entropy.ipynb": "a@example.org",
                "G Gamma_7002_assignsubmission_file/1_entropy.ipynb": "g2@example.org",
            },
        ),
        (
            "blackboard",
            {
                "Set_1_0071_attempt_2027-03-01-10-00-00_1_entropy.ipynb": "0071",
                "1_entropy_b_0071_attempt_2027-03-01-10-00-00_1_entropy.ipynb": "b_0071",
            },
        ),
    ],
)
@pytest.mark.parametrize("unpacked", [False, True])
def test_each_file_reaches_its_student(
    mock_class, sets, zipped, tmp_path, platform, files, unpacked
):
    mock_class.hand_out(platform)
    path = tmp_path / "download.zip"
    path.write_bytes(zipped({file: sets.file(words=student) for file, student in files.items()}))
    if unpacked:
        with ZipFile(path) as archive:
            archive.extractall(path := tmp_path / "download")
    assert attempts.collect(path, mock_class.course, class_roster(mock_class.course)) == []
    for file, student in files.items():
        attempt = counted(mock_class, student)
        assert attempt.content == sets.file(words=student)
        assert attempt.origin.late == ("LATE" in file or "7002" in file)


def test_every_file_that_is_not_graded_is_listed(mock_class, collect, sets, zipped, monkeypatch):
    mock_class.hand_out()
    monkeypatch.setattr(inbox, "LARGEST_FILE", 100_000)
    with ZipFile(unusual := io.BytesIO(), "w", ZIP_BZIP2) as archive:
        archive.writestr("a.ipynb", sets.file())
    left = {
        "s001/notes.pdf": (b"%PDF", "is not a notebook"),
        "s001/1_entropy.json": (b"{}", "is not a notebook"),
        "s001/other.ipynb": (b'{"cells": []}', "is none of the problem sets"),
        "s001/.ipynb_checkpoints/1_entropy.ipynb": (sets.file(), "is a hidden file"),
        "s001/huge.ipynb": (bytes(200_000), "is larger than"),
        "s001/bad.zip": (b"PK", "is a damaged zip"),
        "s001/deep.zip": (zipped({"deeper.zip": zipped({})}), "inside two others"),
        "s001/unusual.zip": (unusual.getvalue(), "unusual way"),
        "s001/s002/1_entropy.ipynb": (sets.file(), "could belong to any of s001, s002"),
        "s999/1_entropy.ipynb": (sets.file(), "belongs to nobody"),
        "../s002/1_entropy.ipynb": (sets.file(), "is a hidden file"),
    }
    graded = {"s003/all.zip": zipped({"work/a.ipynb": sets.file(), "b": sets.file("2_chain")})}
    said = collect(graded | {file: content for file, (content, _) in left.items()})
    for line, (file, (_, reason)) in zip(said, left.items(), strict=True):
        assert line.startswith(file) and reason in line
    kept = [
        path for path in mock_class.course.root.rglob("attempts/**/*.ipynb") if path.read_bytes()
    ]
    assert sorted(path.parts[-3:-1] for path in kept) == [("s003", NAME), ("s003", "2_chain")]


def refused(mock_class, student, name=NAME):
    return [each.origin.refused for each in attempts.attempts(mock_class.course, student, name)]


def test_what_came_instead_of_a_notebook_is_remembered(mock_class, collect, sets):
    mock_class.hand_out()
    download = {"s001/a.ipynb": sets.file(), "s001/a.pdf": b"%PDF", "s003/.DS_Store": b"0"}
    download |= {"s002/a.pdf": b"%PDF", "s002/a.py": b"x = 1", "s002/2_chain.json": b"{}"}
    for each in download, download, {"s001/b.ipynb": sets.file("2_chain")}:
        collect(each)
    assert refused(mock_class, "s002") == [f"s002/a.{x} is not a notebook" for x in ("pdf", "py")]
    assert refused(mock_class, "s001") == [""]
    assert refused(mock_class, "s003") == refused(mock_class, "s002", "2_chain") == []

    collect({"s002/a.ipynb": sets.file()})
    collect({"s002/1_Entropy.pdf": b"%PDF"})  # alone, it must name its set
    assert refused(mock_class, "s002")[2:] == ["", "s002/1_Entropy.pdf is not a notebook"]
    assert counted(mock_class, "s002").content == sets.file()


def test_two_students_of_one_name_are_never_guessed_at(mock_class, collect, sets):
    mock_class.hand_out("worksheet")
    (line,) = collect({"G Gamma_8002_assignsubmission_file/1_entropy.ipynb": sets.file()})
    assert re.search(r"any of g2?@example.org, g2?@example.org", line)
    for student in "g@example.org", "g2@example.org":  # neither is graded, nor "not submitted"
        assert refused(mock_class, student) == [line] and not counted(mock_class, student).content


def test_moodles_number_for_a_participant_is_not_taken_for_an_id(mock_class, collect, sets):
    mock_class.hand_out("canvas")
    with pytest.raises(CourseError, match="belongs to nobody"):
        collect({"Someone Else_101_assignsubmission_file/1_entropy.ipynb": sets.file()})


@pytest.mark.parametrize("limit", ["MOST_FILES", "LARGEST_TOTAL"])
def test_a_download_beyond_the_limits_is_refused_whole(
    mock_class, collect, sets, monkeypatch, limit
):
    mock_class.hand_out()
    monkeypatch.setattr(inbox, limit, 1)
    with pytest.raises(CourseError, match="Grade it in parts"):
        collect({"s001/a.ipynb": sets.file(), "s002/a.ipynb": sets.file()})
    assert not (mock_class.course.root / "attempts").exists()


def test_the_latest_attempt_counts_and_an_old_download_undoes_nothing(mock_class, collect, sets):
    mock_class.hand_out()
    first, second = ({"s001/a.ipynb": sets.file(words=words)} for words in "12")
    assert collect(first) == collect(second) == collect(second) == []
    assert "is kept, but" in collect(first)[0]
    kept = attempts.attempts(mock_class.course, "s001", NAME)
    assert [each.content for each in kept] == [*first.values(), *second.values()]
    assert counted(mock_class, "s001").number == 2

    (mock_class.course.attempts("s001", NAME) / "2.ipynb").unlink()  # the teacher's way back
    assert counted(mock_class, "s001").number == 1


def test_the_platforms_order_beats_the_order_of_grading(mock_class, collect, sets):
    mock_class.hand_out("canvas")
    for file_id, words in (20, "b"), (9, "a"):
        collect({f"x_101_{file_id}_a.ipynb": sets.file(words=words)})
    assert counted(mock_class, "101").content == sets.file(words="b")
    collect({"x_LATE_101_30_a.ipynb": sets.file(words="a")})  # back to the first version
    attempt = counted(mock_class, "101")
    assert (attempt.content, attempt.origin.late) == (sets.file(words="a"), True)
    collect({"101/repaired.ipynb": sets.file(words="c")})
    assert counted(mock_class, "101").content == sets.file(words="c")


def test_in_a_folder_the_newest_real_work_counts(mock_class, sets, tmp_path):
    mock_class.hand_out()
    files = {"z": sets.file(words="old"), "y": sets.file(words="new")}
    files |= {f"{NAME}.ipynb": sets.handout(NAME), f"{NAME} (1).ipynb": b"{"}
    (folder := tmp_path / "in" / "s001").mkdir(parents=True)
    for day, (name, content) in enumerate(files.items(), 1):
        (folder / name).write_bytes(content)
        os.utime(folder / name, (day * 86_400,) * 2)
    left = attempts.collect(folder.parent, mock_class.course, class_roster(mock_class.course))
    assert counted(mock_class, "s001").content == files["y"] and len(left) == 3


def test_work_dated_after_the_deadline_is_late(mock_class, collect, sets):
    mock_class.hand_out("blackboard")
    files = {
        "Set_0071_attempt_2027-03-01-17-00-00_a.ipynb": sets.file(),
        "Set_gg_attempt_2027-03-01-17-00-01_a.ipynb": sets.file(),
    }
    collect(files)
    collect(files, due=datetime(2027, 3, 1, 17))
    assert [counted(mock_class, each).origin.late for each in ("0071", "gg")] == [False, True]
    assert counted(mock_class, "gg").number == 1


def gradebook(mock_class, file=f"gradebook_{NAME}.csv", final=(True, False, False)):
    """The first student is marked, the second has an answer left to mark, the third is absent."""
    roster, marks = class_roster(mock_class.course), []
    for student, is_final in zip(roster.rows, final, strict=True):
        attempt = counted(mock_class, student)
        marks.append(Mark(student, NAME, 20.0, 14.0, 2.5, is_final=is_final, attempt=attempt))
        marks.append(Mark(student, "2_chain", 20.0))
    tables.write(marks, roster, mock_class.course)
    return (mock_class.course.root / file).read_text(encoding="utf-8-sig").splitlines()


def test_canvas_gets_its_columns_back_and_no_name_is_a_formula(mock_class, collect, sets):
    mock_class.hand_out("canvas")
    collect({"=a_101_1_a.ipynb": sets.file(), "b_102_2_a.ipynb": sets.file()})
    assert gradebook(mock_class) == [
        "Student,ID,SIS User ID,SIS Login ID,Section,1_entropy (88)",
        "Points Possible,,,,,20",
        '"\xc1lpha, A",101,0071,aalpha,One,16.5',
    ]
    assert gradebook(mock_class, final=[True] * 3)[-1] == "'=1+1,103,,ggamma,Two,16.5"
    first, _, third = list(csv.DictReader(gradebook(mock_class, "marks.csv")))[::2]
    assert (first["file"], third["name"]) == ("'=a_101_1_a.ipynb", "'=1+1")
    assert (first["total"], third["note"]) == ("16.5", "not submitted")


def test_blackboard_gets_its_own_heading_and_ids_keep_their_zeros(mock_class, collect, sets):
    mock_class.hand_out("blackboard")
    collect({"Set_0071_attempt_2027-03-01-17-00-00_a.ipynb": sets.file()})
    assert gradebook(mock_class)[:2] == [
        '"Last Name","First Name","Username","1_entropy [Total Pts: 20] |55"',
        '"\xc1lpha","A","0071","16.5"',
    ]


@pytest.mark.parametrize(
    ("platform", "lines"),
    [
        (
            "moodle",
            [
                "First name,Last name,ID number,Email address,1_entropy",
                "A,\xc1lpha,0071,a@example.org,16.5",
            ],
        ),
        (
            "worksheet",
            [
                "Identifier,Full name,Last modified (grade),Grade",
                "Participant 8001,A \xc1lpha,,16.5",
            ],
        ),
    ],
)
def test_moodle_gets_what_suits_its_roster(mock_class, collect, sets, platform, lines):
    mock_class.hand_out(platform)
    collect({"A \xc1lpha_8001_assignsubmission_file/a.ipynb": sets.file()})
    assert gradebook(mock_class) == lines


@pytest.mark.parametrize("platform", ["canvas", "moodle", "worksheet", "blackboard"])
def test_no_gradebook_has_a_blank_that_would_clear_a_mark(mock_class, platform, capsys):
    mock_class.hand_out(platform)
    (outdated := mock_class.course.root / "gradebook.csv").write_text("of version 0.3")
    for name, students in (NAME, 1), ("2_chain", 0):
        rows = list(csv.reader(gradebook(mock_class, f"gradebook_{name}.csv")))
        assert all(row[-1] for row in rows)
        assert len(rows) == 1 + (platform == "canvas") + students
    assert f"Do not upload {outdated}" in capsys.readouterr().out and outdated.exists()
