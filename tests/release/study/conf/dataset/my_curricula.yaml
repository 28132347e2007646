folder: ../../instances/curricula
formulation: UD4
