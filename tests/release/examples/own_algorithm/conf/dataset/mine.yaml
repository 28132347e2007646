folder: ../../instances
