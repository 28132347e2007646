"""The terms of examination timetabling: Carter's, and those of ITC-2007's track 1."""
