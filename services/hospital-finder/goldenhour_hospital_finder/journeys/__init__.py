"""One patient's way from the call to the bed, joined from the records of several services."""
