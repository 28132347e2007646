# ITC-2019, by Müller, Rudová and Müllerová: whole universities, with student sectioning.
benchmark: itc2019
