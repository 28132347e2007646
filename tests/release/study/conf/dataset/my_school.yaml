folder: ../../instances/school
terms: [proximity]
