"""Instance files in, timetable files in and out."""
