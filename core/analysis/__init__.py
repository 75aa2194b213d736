"""From a mesh to a solution: assembly, supports, solving, vibration and buckling."""
