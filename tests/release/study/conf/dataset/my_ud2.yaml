folder: ../../instances/curricula
formulation: UD2
