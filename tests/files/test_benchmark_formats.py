import pytest

from nwfs_engine import InputError
from nwfs_engine._files.benchmark_formats import read_benchmark

TAILLARD = """\
number of jobs, number of machines, initial seed, upper bound and lower bound :
           3           2   873654221        1278        1232
processing times :
  1  2  3
  4  5  6
number of jobs, number of machines, initial seed, upper bound and lower bound :
           2           2   379008056        1359        1290
processing times :
  7  8
  9 10
"""
LIBRARY = """\
Each instance consists of a line of description and a line with its size.
 +++++++++++++++
 instance car1

 +++++++++++++++
 A 3x2 instance
 3 2
 0 1 1 4
 0 2 1 5
 0 3 1 6
 +++++++++++++++
 instance reC05

 +++++++++++++++
 A 2x2 instance
 2 2
 0 7 1 9
 0 8 1 10
 +++++ END OF DATA +++++
"""
VRF = "3  2\n  0  1  1  4\n  0  2  1  5\n  0  3  1  6\n"


def times(text, instance=None):
    return [list(job.times) for job in read_benchmark(text, instance)[0].jobs]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "text",
    [
        TAILLARD,
        LIBRARY,
        VRF,
        VRF.replace("  ", "\t"),
        "3 2\n1 2 3\n4 5 6",
        "3 2 9 9 9\n1 2 3\n4 5 6",
    ],
)
def test_every_format_gives_the_same_jobs(text, line_end):
    assert times(text.replace("\n", line_end)) == [[1, 4], [2, 5], [3, 6]]


@pytest.mark.parametrize(
    ("text", "instance"), [(TAILLARD, "2"), (LIBRARY, "2"), (LIBRARY, "rec05")]
)
def test_an_instance_is_chosen_by_number_or_name(text, instance):
    assert times(text, instance) == [[7, 9], [8, 10]]


def test_a_note_says_which_of_several_instances_was_read():
    assert "2 instances; this is instance car1" in read_benchmark(LIBRARY, None)[1][-1]


@pytest.mark.parametrize("text", ["", "Job,Mix\nRye,3", "2 2\n1 2\n3 4", "1 2 3\n4 5 6", "3 2"])
def test_ordinary_tables_are_left_alone(text):
    assert read_benchmark(text, None) is None


@pytest.mark.parametrize(
    ("text", "instance", "message"),
    [
        (LIBRARY, "car9", "by name: car1, reC05"),
        (TAILLARD, "0", "from 1 to 2"),
        (VRF, "2", "only one"),
        (TAILLARD.replace("  9 10", "  9 -1"), "2", 'Line 10: .* "J2" on "M2" is negative'),
        (VRF.replace("5", "x"), None, 'Line 3: .* "J2" on "M2" is not a number'),
        (VRF.replace("3  2", "4  2"), None, "declares 4 jobs but has times for 3"),
        (VRF.replace("  6", ""), None, "Line 4 has 3 numbers where 4"),
        (VRF.replace("0  2  1", "1  2  0"), None, "Line 3 .* another order"),
        (VRF.replace("3  2", "9000  2"), None, "limit is 2,000"),
        (TAILLARD.splitlines()[0], None, "number of jobs and machines"),
    ],
)
def test_bad_files_name_the_cause(text, instance, message):
    with pytest.raises(InputError, match=message):
        read_benchmark(text, instance)


@pytest.mark.parametrize("heading", ["instance {}\n", "+++++\ninstance {}\nSmall\n", ""])
def test_several_instances_with_less_between_them(heading):
    text = heading.format(1) + VRF + heading.format(2) + "2 2\n0 7 1 9\n0 8 1 10\n"
    assert times(text, "2") == [[7, 9], [8, 10]]


def test_a_choice_of_rows_wins_over_the_format():
    assert list(read_benchmark(TAILLARD, None, "rows")[0].jobs[0].times) == [1, 2, 3]
