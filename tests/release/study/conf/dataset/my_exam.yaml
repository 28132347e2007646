folder: ../../instances/exam
