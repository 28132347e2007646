folder: ../../instances/carter
goal: periods
