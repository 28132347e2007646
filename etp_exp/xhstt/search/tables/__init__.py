"""Plain Python that turns an instance and a timetable into the arrays of a `SchoolState`."""
