from datetime import time, timedelta
from itertools import compress, product

import pytest

from nwfs_engine._files import days_text, parse_days, parse_time_of_day


@pytest.mark.parametrize(
    ("meaning", "spellings"),
    [
        ("Mon-Fri", ["monday to Friday", "Mo–Fr", "Weekdays", "M-F", "lun. - ven.", "pon-pt"]),
        ("Sat-Sun", ["weekend", "Sat & Sun", "Sa/So", "sáb, dom"]),
        ("Mon-Sun", ["daily", "Every day", "*", "Sun-Sat"]),
        ("Mon, Fri-Sun", ["Fri-Mon"]),
        ("Tue-Thu", ["Tues, Weds and Thurs", "Di Mi Do"]),
    ],
)
def test_days_as_people_write_them(meaning, spellings):
    assert {days_text(parse_days(text)) for text in spellings} == {meaning}


def test_every_set_of_days_is_read_as_it_is_written():
    for marks in list(product((0, 1), repeat=7))[1:]:
        days = tuple(compress(range(7), marks))
        assert parse_days(days_text(days)) == days


@pytest.mark.parametrize("text", ["", "T", "Mon-", "Mon-Wed-Fri", "1-5", "Mon-Fri except Wed"])
def test_what_is_no_days_is_refused(text):
    with pytest.raises(ValueError, match="Mon-Fri"):
        parse_days(text)


@pytest.mark.parametrize(
    ("meaning", "spellings"),
    [
        (time(6), [6, "6", "06:00", "6 AM", "6h", 0.25, 600, timedelta(hours=6), "6 Uhr"]),
        (time(22, 30), ["22:30", "22.30", "2230", "22h30", "10:30 p.m."]),
        (time(12), ["noon", "12 pm", 12.0]),
        (time(0), ["24:00", "midnight", "12am", 0, timedelta(days=1)]),
    ],
)
def test_times_of_day_as_people_write_them(meaning, spellings):
    assert set(map(parse_time_of_day, spellings)) == {meaning}


@pytest.mark.parametrize("value", [6.3, "25:00", "6:75", "13 pm", "early", -1, True, None, 90])
def test_what_is_no_time_of_day_is_refused(value):
    with pytest.raises(ValueError, match="time of day"):
        parse_time_of_day(value)
