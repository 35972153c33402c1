"""Dates as the files of a database hold them, which is the same in every locale."""

import re
import time

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def long_date(moment: time.struct_time, hour_width: int = 1) -> str:
    """As in index files: "Dec 19, 2026  1:40 AM"."""
    clock = f"{moment.tm_hour % 12 or 12:0{hour_width}}:{moment.tm_min:02} {'AM' if moment.tm_hour < 12 else 'PM'}"
    return f"{_MONTHS[moment.tm_mon - 1]} {moment.tm_mday}, {moment.tm_year}  {clock}"


def short_date(moment: time.struct_time) -> str:
    """As in logs, alias files and mask files: "12/19/2026 01:40:31"."""
    return time.strftime("%m/%d/%Y %H:%M:%S", moment)


def moment_of(date: str) -> tuple[int, ...]:
    """The year, month, day, hour and minute of a long date; nothing if it has another form."""
    match = re.fullmatch(r"(\w{3}) +(\d\d?), (\d{4}) +(\d\d?):(\d\d) ([AP])M", date)
    if not match or match[1] not in _MONTHS:
        return ()
    month, day, year, hour, minute, half = match.groups()
    return int(year), _MONTHS.index(month) + 1, int(day), int(hour) % 12 + 12 * (half == "P"), int(minute)
