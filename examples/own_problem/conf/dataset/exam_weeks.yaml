type: invigilation.Invigilation
folder: ../../exams
