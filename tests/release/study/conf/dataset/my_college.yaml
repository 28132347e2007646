folder: ../../instances/college
