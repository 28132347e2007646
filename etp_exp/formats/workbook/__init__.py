"""The workbooks that we write for a college: a template to fill in, and its timetable."""
