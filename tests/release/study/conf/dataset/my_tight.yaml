folder: ../../instances/tight
