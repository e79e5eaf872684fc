"""Ways in beyond a password: an OpenID provider, emergency accounts and a second factor."""
