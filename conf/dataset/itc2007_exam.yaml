# ITC-2007 track 1, by McCollum, McMullan, Burke, Parkes and Qu: 12 exam instances.
benchmark: itc2007_exam
