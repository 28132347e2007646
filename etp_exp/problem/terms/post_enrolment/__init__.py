"""The terms of post-enrolment course timetabling (Socha, Knowles and Sampels 2002)."""
