# Socha, Knowles and Sampels (2002), from Ben Paechter's generator: 11 course instances.
benchmark: socha
