import time

from cyblast.api.db.dates import long_date, moment_of, short_date


def test_every_hour_is_read_as_it_was_written():
    moments = [(2020, 12, 9, hour, 5) for hour in range(24)]
    assert [moment_of(long_date(time.struct_time((*moment, 0, 0, 1, 0)))) for moment in moments] == moments


def test_the_forms():
    moment = time.struct_time((2026, 3, 9, 13, 40, 31, 0, 1, 0))
    dates = long_date(moment), long_date(moment, hour_width=2), short_date(moment)
    assert dates == ("Mar 9, 2026  1:40 PM", "Mar 9, 2026  01:40 PM", "03/09/2026 13:40:31")
    assert moment_of("Mrz 9, 2026  1:40 PM") == moment_of("") == ()
