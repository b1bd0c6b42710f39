# One cycle of a 1 Hz traction on the free top of a square of soft soil
# (PSD manual, 5.3.2). The sides and the base absorb, so energy.csv shows the energy leave.
title: Paraxial square, loaded at the top
problem: soildynamics
mesh: {file: ../geo/square.geo, order: 1}
materials:
  soil: {E: 6.62 MPa, nu: 0.45, rho: 2500}
absorbing:
  groups: [outside, base_patch]
traction:
  - group: top_patch
    ty: 250551 * sin(2 * pi * t) * (t <= 1)  # rho vp, times 1 m/s
time: {duration: 4, step: 0.01, scheme: newmark-beta}
receivers:
  top: [25, 50]
  centre: [25, 25]
  bottom: [25, 0]
output: {snapshots: 40, fields: uv}
