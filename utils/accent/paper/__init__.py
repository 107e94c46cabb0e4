"""The system of Koriyama and others: Table 1's CRFs, HSMMs that rescore their lists, and its two rivals."""
