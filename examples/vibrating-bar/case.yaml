# A slender steel cantilever is set moving, and rings down. Beam theory puts its first frequency
# at 0.5596 sqrt(E h^2 / (12 rho)) / L^2 = 6.46 Hz.
title: Vibrating cantilever
problem: elastodynamics
plane: stress
mesh:
  file: ../geo/bar.geo
  parameters: {height: 0.2}
  order: 2
materials:
  body: {E: 200 GPa, nu: 0.3, rho: 8000, damping: {ratio: 2 %, frequencies: [6.46, 40]}}
dirichlet:
  - {group: left, ux: 0, uy: 0}
initial:
  vy: 0.1 * (1 - cos(pi * x / 10))  # close to the first mode
time: {duration: 1, step: 2 ms, scheme: generalized-alpha}
receivers:
  tip: [5, 0.1]
output: {fields: uv, plot_reactions: true}
