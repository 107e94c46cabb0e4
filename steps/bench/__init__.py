"""`inritsu bench`: our code and a peer side by side, on real audio."""
