# Real terms from the EasyAcademy collection, under UD2.
benchmark: easyacademy
