# Prandtl's problem: a smooth, rigid strip pushed into clay that has no weight. The pressure under
# it levels out at (2 + pi) times the cohesion, which is 257 kN a metre on this half.
title: Strip footing on clay
problem: statics
mesh: {file: footing.geo}
materials:
  soil: {E: 50 MPa, nu: 0.49, plasticity: {yield: von-mises, cohesion: 50 kPa}}
dirichlet:
  - {group: base, ux: 0, uy: 0}
  - {group: sides, ux: 0}
  - {group: footing, uy: -0.04 m}
time: {steps: 10}
receivers: {edge: [1, -0.2]}
output: {plot_reactions: true}
