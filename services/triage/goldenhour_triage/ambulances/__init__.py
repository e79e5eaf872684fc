"""The patients whom ambulances bring, from the offer to the card."""
