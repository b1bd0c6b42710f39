# A square of soil in linear triangles of 0.2 m with paraxial sides: 400 Newmark steps.
problem: soildynamics
mesh: {file: square.geo, order: 1}
materials:
  11000: {E: 6.62e6, nu: 0.45, rho: 2500}
traction:
  - {group: 3, ty: 250551.1 * sin(2*pi*t) * (t <= 1)}
time: {duration: 4, step: 0.01, scheme: newmark-beta}
receivers:
  top: [25, 50]
  bottom: [25, 0]
output: {snapshots: 0}
