# The bar clamped at both ends, each of which carries half its weight (PSD manual, 4.1.2).
# Take it to Jupiter with -set 'gravity=[0, -24.79]'.
title: Bar clamped at both ends
problem: linear-elasticity
mesh: {file: ../geo/bar.geo, order: 2}
materials:
  body: {E: 200 GPa, nu: 0.3, rho: 8000}
dirichlet:
  - {group: left, ux: 0, uy: 0}
  - {group: right, ux: 0, uy: 0}
gravity: [0, -9.81]
receivers:
  middle: [2.5, 0.5]
  tip: [5, 1]
