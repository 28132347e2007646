folder: ../../instances/university
