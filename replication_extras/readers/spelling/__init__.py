"""How people write numbers, times, missing values and the names of columns."""
