folder: ../../instances/school
