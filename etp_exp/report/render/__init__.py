"""Tables and whole reports in each output format. Users' text stays text in all of them."""
