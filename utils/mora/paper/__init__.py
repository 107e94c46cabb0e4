"""The system of Hirose and Iwano: a code for each mora's F0 shape, and discrete HMMs over the codes."""
