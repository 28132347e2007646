folder: ../../instances/carter
