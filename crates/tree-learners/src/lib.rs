//! Automata learners built on trees: RPNI, RPNII, EDSM, TTT and L#.
