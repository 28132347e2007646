# ITC-2007 track 2, by Lewis, Paechter and McCollum: 24 post-enrolment course instances.
benchmark: itc2007_pe
