"""Mauritsius, Binsar and Legowo (2021): E2SA, and the fewest periods or rooms."""
