"""The system of Tsuji and Yamashita: the scores S1 to S4."""
