"""What Goldenhour is compared with."""
