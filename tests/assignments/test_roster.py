import pytest

from assignments.course import CourseError
from assignments.roster import read_roster


def test_ids_stay_text_in_a_spreadsheets_export(tmp_path):
    content = b'\xef\xbb\xbfgroup, ID \r\n"\xe9, 1",007\r\n\r\n2, s002 \r\n,\r\n3,NA\r\n'
    (path := tmp_path / "roster.csv").write_bytes(content)
    assert list(read_roster(path).rows) == ["007", "s002", "NA"]


@pytest.mark.parametrize(
    ("export", "platform", "column", "ids"),
    [
        ("canvas", "Canvas", "ID", "101 102 103"),
        ("moodle", "Moodle", "Email address", "a@example.org o'beta@example.org g@example.org"),
        ("worksheet", "Moodle", "Email address", "a@example.org g2@example.org g@example.org"),
        ("blackboard", "Blackboard", "Username", "0071 b_0071 gg"),
    ],
)
def test_a_roster_is_read_as_exported(exported, export, platform, column, ids):
    roster = read_roster(exported(export))
    assert (roster.layout.platform, roster.column) == (platform, column)
    assert list(roster.rows) == ids.split()
    assert "\xc1lpha" in roster.value(ids.split()[0], "name")


@pytest.mark.parametrize(
    ("content", "platform", "student"),
    [
        ("Student;ID;Section\nPoints Possible;;\nB, A;101;One", "Canvas", "101"),
        ("LastName,FirstName,ID,Section\nPoints Possible,,,\nB,A,101,One", "Canvas", "101"),
        ("Identifier,Full name,Grade\nParticipant 7001,A B,", "Moodle", "7001"),
        ("First name,Surname,Email address\nA,B,a+b@example.org", "Moodle", "a+b@example.org"),
        ('"Last Name","First Name","Username","Student ID"\nB,A,007,1', "Blackboard", "007"),
        ("Last Name,Username,Student ID,id\nB,ab,1,s001", "Blackboard", "s001"),
    ],
)
def test_so_are_its_variants(tmp_path, content, platform, student):
    (path := tmp_path / "roster.csv").write_text(content)
    roster = read_roster(path)
    assert (roster.layout.platform, list(roster.rows)) == (platform, [student])


def test_another_column_can_be_named_and_a_class_then_keeps_it(exported):
    path = exported("canvas")
    assert list(read_roster(path, "sis login id").rows) == ["aalpha", "bbeta", "ggamma"]
    assert list(read_roster(path, known=["AAlpha"]).rows) == ["AAlpha", "bbeta", "ggamma"]
    with pytest.raises(CourseError, match=r"line 6: the id '' must be.*'SIS User ID'"):
        read_roster(path, "SIS User ID")
    with pytest.raises(CourseError, match="needs a column 'Login'"):
        read_roster(path, "Login")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "there is no roster"),
        ("", "needs a column 'id'"),
        ("Matrikel;Gruppe\ns001;1", r"it has \['Matrikel', 'Gruppe'\].*--id"),
        ("PK\x03\x04", "is a workbook"),
        ("id\n", "lists no students"),
        ("id\ns001\nS001", "line 3: the id 'S001' appears twice"),
        ("group,id\n1,s001\n2", "line 3: the id '' must be"),
        ("id\n../s001", "must be letters and digits"),
    ],
)
def test_a_faulty_roster_is_refused_with_the_cause(tmp_path, content, message):
    path = tmp_path / "roster.csv"
    if content is not None:
        path.write_text(content)
    with pytest.raises(CourseError, match=message):
        read_roster(path)
