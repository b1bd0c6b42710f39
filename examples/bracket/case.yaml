# An aluminium bracket, held in two bolt holes, with 1 kN hung from the bore in its shelf.
# Each bolt takes half; colour the part by von_mises in ParaView to see the rib at work.
title: Angle bracket
problem: linear-elasticity
mesh: {file: bracket.geo, order: 2, scale: 1 mm}
materials:
  bracket: {E: 70 GPa, nu: 0.33}
dirichlet:
  - {group: bolt_1, ux: 0, uy: 0, uz: 0}
  - {group: bolt_2, ux: 0, uy: 0, uz: 0}
traction:
  - {group: bore, ty: (-1000 / (2 * pi * 10 * 10)) N/mm^2}  # over the bore's wall
receivers:
  edge: [90 mm, 80 mm, 0]
output:
  moments_about: [0, 45 mm, 0]  # between the bolts
