# What Stehn wanted and lacked the levels for: each molecule's own three integrals, side
# by side. Nothing ties one molecule to another. Most rows are predictions of the atlas.
title: Stehn's integrals across the p-block
data: {levels_of: atlas, states: bonding, at: ground}
atoms: atomic-levels
model: {method: pairing, atom: anchored}
integrals:
  K: free
  J_sigma: free
  J_pi: free
# Not group 2: with s2 kept, such an atom has no electron to bond with.
molecules: [BH, CH, NH, OH, FH, AlH, SiH, PH, SH, ClH, GaH, GeH, AsH, SeH, BrH, InH, SnH, SbH, TeH, IH,
            CH+, NH+, OH+, FH+, SiH+, PH+, SH+, ClH+, GeH+, AsH+, SeH+, BrH+, SnH+, SbH+, TeH+, IH+]
