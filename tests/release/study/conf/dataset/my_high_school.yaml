folder: ../../instances/high_school
