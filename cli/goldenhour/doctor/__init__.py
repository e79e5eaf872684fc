"""`goldenhour doctor`: names what is wrong with an install, and changes nothing."""
