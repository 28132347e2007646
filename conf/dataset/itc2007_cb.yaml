# ITC-2007 track 3: curriculum-based timetabling at the University of Udine, under UD2.
benchmark: itc2007_cb
