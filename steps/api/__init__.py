"""The functions behind the commands. The package root exports them."""
