folder: ../../instances/course
